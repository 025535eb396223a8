"""Hold random requests to their last digit, against `tests/oracle.py`. Stops at the first fault.

python tests/benchmarks/digits.py [COUNT [SEED]]
"""

import random
import sys
import time
import warnings
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import oracle

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    count = int(sys.argv[1]) if sys.argv[1:] else 10_000
    seed = int(sys.argv[2]) if sys.argv[2:] else 0
    tally = oracle.judge(random.Random(seed), count, most_m=3, most_digits=1000)
    print(f"All {count} agree, with seed {seed}, in {time.process_time():.0f} s:", dict(tally))
