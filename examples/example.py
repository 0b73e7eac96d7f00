#!/usr/bin/env python3
"""Lists the models of a small formula, through ctypes.

usage: example.py [PATH-TO-libklausel.so]
"""

import ctypes
import sys

SATISFIABLE = 10

library = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else "libklausel.so")
library.klausel_new.restype = ctypes.c_void_p
library.klausel_error_message.restype = ctypes.c_char_p
solver = ctypes.c_void_p(library.klausel_new())


def checked(result: int) -> int:
    if result < 0:
        raise RuntimeError(library.klausel_error_message(solver).decode())
    return result


def add_clause(literals: list[int]) -> None:
    array = (ctypes.c_int * len(literals))(*literals)
    checked(library.klausel_add_clause(solver, array, ctypes.c_size_t(len(literals))))


try:
    for clause in [[1, 2, 3], [-1, -2], [-1, -3], [-2, -3]]:  # exactly one of three
        add_clause(clause)
    while checked(library.klausel_solve(solver)) == SATISFIABLE:
        model = [v if checked(library.klausel_value(solver, v)) else -v for v in (1, 2, 3)]
        print(*model)
        add_clause([-literal for literal in model])
finally:
    library.klausel_release(solver)
