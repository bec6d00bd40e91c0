import gc
import sys

from checker.cli.main import main

if __name__ == "__main__":
    status = main()
    gc.freeze()  # Or Python spends seconds on freeing a large search that ends with the process.
    sys.exit(status)
