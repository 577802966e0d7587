#!/usr/bin/env python
from weighlab.cli import main

if __name__ == "__main__":
    main()
