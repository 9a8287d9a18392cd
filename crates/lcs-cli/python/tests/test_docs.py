"""The examples in the docs and in the docstrings give what they show."""

import doctest

import lcs
import pytest
from support import REPOSITORY

FUNCTIONS = [name for name in lcs.__all__ if name.islower()]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("source", ["README.md", "docs/python.md", *FUNCTIONS])
def test_examples(source: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(REPOSITORY)
    if source in FUNCTIONS:
        text, names = getattr(lcs, source).__doc__, {"lcs": lcs}
    else:
        text, names = (REPOSITORY / source).read_text().replace("```", "\n"), {}
    examples = doctest.DocTestParser().get_doctest(text, names, source, None, None)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert tried > 0 and failed == 0
