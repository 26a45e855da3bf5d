"""SVG and PDF files as pictures that stay vector. A stranger's file is read only in a child process."""
