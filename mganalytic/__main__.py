"""`python -m mganalytic` runs the command line."""

from mganalytic.cli import main

if __name__ == "__main__":
    main()
