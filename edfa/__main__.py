import sys

from edfa.cli import main

sys.exit(main())
