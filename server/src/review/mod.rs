//! What solving variants of the text says about a specification.
