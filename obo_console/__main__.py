from obo_console.cli import main

main()
