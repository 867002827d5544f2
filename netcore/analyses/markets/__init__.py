"""What network do share prices imply?"""

ABOUT = (
    "Networks from share prices after Craig and Saldías (2016). A correlation is not an exposure."
)
