"""The derating report."""

from ..prediction.stress import StressReport as StressReport
from ..prediction.stress import stress as stress
