import pytest

from support import SAMPLES, run


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_each_sample_gives_the_marc_that_lies_beside_it(sample):
    assert run("convert", sample, "--to", "mrk", "-q").stdout == sample.with_suffix(".mrk").read_bytes()


def test_the_samples_break_no_rule_of_level_error():
    assert b": error: " not in run("check", *SAMPLES, "-q").stdout
