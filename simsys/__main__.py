from simsys.cli import main

raise SystemExit(main())
