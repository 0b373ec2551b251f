"""Solve written models with the SCIP that OR-Tools carries: a path and a time limit to each line.

It is a process of its own because OR-Tools and highspy each bring a HiGHS, and the two clash.
"""

import json
import sys
from time import process_time

from ortools.linear_solver.python import model_builder

if __name__ == "__main__":
    for line in sys.stdin:
        path, limit_s = json.loads(line)
        start, model, solver = process_time(), model_builder.Model(), model_builder.Solver("scip")
        model.import_from_mps_file(path)
        solver.set_time_limit_in_seconds(limit_s)
        solver.set_solver_specific_parameters("limits/gap = 0")
        proven = solver.solve(model) == model_builder.SolveStatus.OPTIMAL
        cost = solver.objective_value if proven else None
        print(json.dumps([process_time() - start, cost]), flush=True)
