"""Finds, from a notebook's code alone, what its checks depend on."""

import ast
import symtable
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from csbook.publishing.notebooks import Cell, Notebook, Result


@dataclass(frozen=True)
class Step:
    """A cell's index, and as much of its code as is wanted."""

    index: int
    source: str


def steps_to_checks(notebook: Notebook, result: Result) -> list[Step]:
    """A result's claim and checks, whole, and the earlier statements that they need."""
    whole = [result.claim, *result.checks]
    cells = [cell for cell in notebook.code_cells if cell.index <= result.checks[-1].index]
    trees = {cell.index: ast.parse(cell.source).body for cell in cells}
    # A function reads the notebook's variables when it is called, not when it is defined.
    functions: dict[str, set[str]] = {}
    for statement in (statement for tree in trees.values() for statement in tree):
        if isinstance(statement, ast.FunctionDef):
            functions.setdefault(statement.name, set()).update(_read(statement))
    steps = []
    needed: set[str] = set()
    for cell in reversed(cells):
        kept = []
        for statement in reversed(trees[cell.index]):
            if cell in whole or _changed(statement) & needed:
                needed = needed - _replaced(statement) | _reached(_read(statement), functions)
                kept.append(_text(statement, cell.source))
        if kept:
            steps.append(Step(cell.index, cell.source if cell in whole else "\n".join(kept[::-1])))
    return steps[::-1]


def names_behind_checks(notebook: Notebook) -> dict[str, int]:
    """The ``csbook`` names whose results can reach a check, each with the first cell to use it.

    In a chapter that states no result, every cell that asserts counts as a check.
    """
    cells = [cell for cell in notebook.code_cells if not notebook.in_solution(cell.index)]
    checks = [cell for cell in cells if cell.checked_labels] or list(filter(_asserts, cells))
    aliases = _aliases(cells)
    needed: set[str] = set()
    names: set[str] = set()
    for cell in reversed(cells):
        for statement in reversed(ast.parse(cell.source).body):
            if cell in checks or _changed(statement) & needed:
                names |= _csbook_names(statement, aliases, needed)
                needed = needed - _replaced(statement) | _read(statement)
    first_use: dict[str, int] = {}
    for cell in cells:
        for name in sorted(_csbook_names(ast.parse(cell.source), aliases) & names):
            first_use.setdefault(name, cell.index)
    return first_use


def cells_that_matter(notebook: Notebook) -> list[Cell]:
    """The code cells, less the figures that assert nothing and that nothing later needs."""
    kept = []
    needed: set[str] = set()
    for cell in reversed(notebook.code_cells):
        statements = ast.parse(cell.source).body
        # Drawing from the generator changes what later cells draw.
        matters = any(_changed(s) & needed or "rng" in _read(s) for s in statements)
        if matters or _asserts(cell) or not cell.figure_options:
            kept.append(cell)
            for statement in reversed(statements):
                needed = needed - _replaced(statement) | _read(statement)
    return kept[::-1]


def _reached(names: set[str], functions: dict[str, set[str]]) -> set[str]:
    more = names.union(*(functions.get(name, ()) for name in names))
    return names if more == names else _reached(more, functions)


def _text(statement: ast.stmt, source: str) -> str:
    first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", [])])
    return "\n".join(source.splitlines()[first - 1 : statement.end_lineno])


def _asserts(cell: Cell) -> bool:
    return any(isinstance(node, ast.Assert) for node in ast.walk(ast.parse(cell.source)))


def _aliases(cells: Iterable[Cell]) -> set[str]:
    nodes = (node for cell in cells for node in ast.walk(ast.parse(cell.source)))
    return {n.asname or n.name for n in nodes if isinstance(n, ast.alias) and n.name == "csbook"}


def _csbook_names(tree: ast.AST, aliases: set[str], needed: set[str] | None = None) -> set[str]:
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in aliases:
            names.add(node.attr)
        elif isinstance(node, ast.ImportFrom) and node.module == "csbook":
            names |= {
                n.name for n in node.names if needed is None or (n.asname or n.name) in needed
            }
    return names


class _AsGenerators(ast.NodeTransformer):
    """Gives each comprehension a scope of its own, as the symbol table does only before 3.12."""

    def visit(self, node: ast.AST) -> ast.AST:
        node = self.generic_visit(node)
        if isinstance(node, ast.DictComp):
            parts = [part for part in (node.key, node.value) if part]  # {**d for …} has no value
            return ast.GeneratorExp(ast.Tuple(parts, ast.Load()), node.generators)
        if isinstance(node, ast.ListComp | ast.SetComp):
            return ast.GeneratorExp(node.elt, node.generators)
        return node


@cache
def _table(source: str) -> symtable.SymbolTable:
    return symtable.symtable(ast.unparse(_AsGenerators().visit(ast.parse(source))), "cell", "exec")


def _scope(statement: ast.stmt) -> symtable.SymbolTable:
    return _table(ast.unparse(statement))


def _read(statement: ast.stmt) -> set[str]:
    """The notebook's variables that a statement reads, inside its functions too."""
    names = set()
    scopes = [top := _scope(statement)]
    for scope in scopes:
        symbols = [s for s in scope.get_symbols() if scope is top or s.is_global()]
        names |= {symbol.get_name() for symbol in symbols if symbol.is_referenced()}
        scopes.extend(scope.get_children())
    if not isinstance(statement, ast.FunctionDef):
        names |= {
            name
            for node in ast.walk(statement)
            if isinstance(node, ast.AugAssign)
            for name in _stored(node.target)
        }
    return names - _replaced(statement) if isinstance(statement, ast.For) else names


def _replaced(statement: ast.stmt) -> set[str]:
    """The variables whose earlier values a statement certainly discards."""
    if isinstance(statement, ast.FunctionDef):
        return {statement.name}
    if isinstance(statement, ast.For):
        # A loop's own variables, and those that its body sets before it reads them.
        fresh, read = _stored(statement.target), _read(ast.Expr(statement.iter))
        for inner in statement.body:
            read |= _read(inner) - fresh
            fresh |= _replaced(inner)
        return fresh - read
    if isinstance(statement, ast.Assign):
        return set().union(*map(_stored, statement.targets))
    return set()


def _stored(target: ast.AST) -> set[str]:
    names = (node for node in ast.walk(target) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def _changed(statement: ast.stmt) -> set[str]:
    """The variables that a statement may set or alter, as ``x[0] = 1`` and ``x.append(1)`` do."""
    symbols = _scope(statement).get_symbols()
    names = {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}
    for node in [] if isinstance(statement, ast.FunctionDef) else ast.walk(statement):
        altered: ast.AST | None = None
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            altered = node
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            altered = getattr(node.value.func, "value", None)
        while isinstance(altered, ast.Subscript | ast.Attribute | ast.Call):
            altered = altered.func if isinstance(altered, ast.Call) else altered.value
        if isinstance(altered, ast.Name):
            names.add(altered.id)
    return names
