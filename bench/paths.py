"""Where the benchmarks find things."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CORPORA = ROOT / "corpora"
RESULTS = ROOT / "bench/results"
