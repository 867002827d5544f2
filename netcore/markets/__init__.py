"""Networks from share prices (Craig and Saldías, 2016). A correlation is not an exposure."""
