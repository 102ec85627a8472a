"""Reads sources, each after a line with its length and whether its nodes are wanted. Answers each with a line."""

import ast
import gc
import io
import sys
import warnings


def nodes(tree):
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, (ast.stmt, ast.expr, ast.pattern)):
            yield f"{type(node).__name__}@{node.lineno}:{node.col_offset}-{node.end_lineno}:{node.end_col_offset}"
        if not isinstance(node, ast.JoinedStr):
            pending.extend(ast.iter_child_nodes(node))


assert sys.version_info[:2] == (3, 11), sys.version
warnings.simplefilter("ignore")
gc.disable()
requests = io.BytesIO(sys.stdin.buffer.read())
while header := requests.readline():
    length, wants_nodes = header.split()
    try:
        tree = ast.parse(requests.read(int(length)))
    except (SyntaxError, ValueError):
        print("invalid")
    else:
        print("valid", *(nodes(tree) if wants_nodes == b"true" else ()))
