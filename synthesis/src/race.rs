//! Several engines take turns, and the first that settles the problem wins.
