import pytest
from local_ray import local_ray


@pytest.fixture(scope="session")
def on_ray():
    """`sparsix.ray`, with a cluster of three workers."""
    with local_ray(workers=3):
        import sparsix.ray

        yield sparsix.ray
