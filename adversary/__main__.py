from adversary.cli import main

main()
