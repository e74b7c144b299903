"""Watch, Try and Why for any topic, free of any terminal."""
