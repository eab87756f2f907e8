"""The cabinet book (Rule 6.54). Its prices are dollars a contract, and nothing of it is public."""
