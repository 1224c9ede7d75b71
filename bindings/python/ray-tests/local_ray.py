"""A Ray on this machine that talks to no other, for the tests and the benchmark."""

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

STORE_BYTES = 2 << 30


@contextlib.contextmanager
def local_ray(workers: int) -> Iterator[None]:
    """Ray reads some settings when it is imported, so import it only inside this."""
    assert "ray" not in sys.modules
    # Ray's sockets need a short path.
    with tempfile.TemporaryDirectory(dir="/tmp", ignore_cleanup_errors=True) as home:
        # Without this file, Ray asks the clouds' metadata addresses where it runs, even
        # when its statistics and its dashboard are off.
        Path(home, "ray_bootstrap_config.yaml").write_text("provider: {type: local}\n")
        settings = {
            "HOME": home,
            "RAY_USAGE_STATS_ENABLED": "0",
            # On every system, this keeps Ray on loopback, where it would otherwise look
            # up its route to a public address.
            "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
            "RAY_enable_metrics_collection": "0",
        }
        with mock.patch.dict(os.environ, settings):
            import ray

            ray.init(
                "local",
                num_cpus=workers,
                num_gpus=0,
                resources={"TPU": 0},
                include_dashboard=False,
                object_store_memory=STORE_BYTES,
                _node_ip_address="127.0.0.1",
                _temp_dir=home,
            )
            try:
                yield
            finally:
                ray.shutdown()
