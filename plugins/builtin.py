"""The built-in plugins: name and module. They use the same hooks as any other."""

BUILT_IN = {
    "resistor": ".families.resistor",
    "capacitor": ".families.capacitor",
    "diode": ".families.diode",
    "zener": ".families.zener",
    "transistor": ".families.transistor",
    "fet": ".families.fet",
    "thyristor": ".families.thyristor",
    "optoelectronics": ".families.optoelectronics",
    "ic": ".families.ic",
    "magnetics": ".families.magnetics",
    "connector": ".families.connector",
    "switching": ".families.switching",
    "fuse": ".families.fuse",
    "crystal": ".families.crystal",
    "tube": ".families.tube",
    "board": ".families.board",
    "generic": ".families.generic",
    "lambda": ".lambda_method",
    "recognise": ".recognise.plugin",
}
