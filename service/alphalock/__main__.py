"""`python -m alphalock` is the `alphalock` command."""

from alphalock.cli import main

if __name__ == "__main__":
    main(prog_name="alphalock")
