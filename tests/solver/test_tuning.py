"""The table of numbers stays a table: explained, in use, and the only place where each is set."""

import ast
import re

from folders import ROOT

from satcr.solver.heuristic.insertion import anneal
from satcr.solver.lp.proximal import ascend
from satcr.solver.small.search import search_small

SOURCE = ROOT / "satcr"
_, *STATEMENTS = ast.parse((SOURCE / "solver" / "tuning.py").read_text(encoding="utf-8")).body
MODULES = [path.read_text(encoding="utf-8") for path in SOURCE.rglob("*.py")]
# Other packages may have a table of their own under the same name.
USERS = [text for text in MODULES if re.search(r"^ *from satcr\.solver import .*\btuning\b", text, re.M)]


def test_the_table_holds_only_numbers_each_with_its_meaning():
    for number, meaning in zip(STATEMENTS[::2], STATEMENTS[1::2], strict=True):
        assert isinstance(number, ast.Assign), ast.unparse(number)
        assert isinstance(meaning, ast.Expr) and isinstance(meaning.value.value, str), ast.unparse(number)


def test_each_number_is_set_once_and_used():
    names = [target.id for one in STATEMENTS if isinstance(one, ast.Assign) for target in one.targets]
    used = {name for text in USERS for name in re.findall(r"\btuning\.([A-Z][A-Z0-9_]+)", text)}
    assert sorted(names) == sorted(used)


def test_no_module_imports_a_number_where_a_test_could_not_change_it():
    assert not any("from satcr.solver.tuning import" in text for text in MODULES)


def test_a_changed_number_renews_just_the_kernels_that_read_it(tune):
    kernels = anneal, ascend, search_small

    def renewed(**numbers):
        codegen = anneal.targetctx.codegen()
        before = [kernel._cache._index_key((), codegen) for kernel in kernels]
        tune(**numbers)
        return [
            kernel._cache._index_key((), codegen) != key for kernel, key in zip(kernels, before, strict=True)
        ]

    assert renewed(TOLL_GROWTH=5) == [True, False, True]
    assert renewed(CLEAR_SLACK=0.03) == [False, True, True]
    assert renewed(SMALL_HEAT=0.5) == [False, False, True]
    assert renewed(LP_STEP=0.1) == [False, False, False]
