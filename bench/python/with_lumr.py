"""lumr with its defaults, and the problem in formulas."""

import sys

import lumr

cells, factor = int(sys.argv[1]), int(sys.argv[2])
definitions = {"sx": "sin(pi * x)", "sy": "sin(pi * y)"}
equation = {"k": "1", "f": "2 * pi^2 * sx * sy", "exact": "sx * sy"}
if factor:
    equation["k"] = "1 + x * y"
    equation["f"] = "2 * pi^2 * (1 + x * y) * sx * sy - pi * (y * cos(pi * x) * sy + x * sx * cos(pi * y))"
domain = {"x": [0, 1], "y": [0, 1], "cells": cells}
u = lumr.solve({"definitions": definitions, "domain": domain, "equation": equation, "boundary": [{"value": 0}]})
print(u.report["error_max"])
