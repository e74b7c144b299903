"""Every screen but the editor, with no terminal: keys go in and frames come out."""
