"""What people look at: terminal text, pictures, LaTeX documents and reports."""
