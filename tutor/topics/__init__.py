"""A package a kind. Its CARD is all the registration a topic needs."""
