"""Who is central, and what shape is the system?"""

ABOUT = (
    "Measures after Sun and Chan-Lau (2017), and Čihák, Muñoz and Scuzzarella (2011). "
    "They describe the links, and not what a failure would cost."
)
