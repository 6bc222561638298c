"""`python -m mutbl` is the command line."""

from mutbl.cli import main

if __name__ == "__main__":
    main()
