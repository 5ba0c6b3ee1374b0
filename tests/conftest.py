import gc
import os

from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cores are shared out among the tests
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=150, database=None
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # matplotlib makes small objects faster than is worth collecting
