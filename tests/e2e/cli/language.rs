//! Typed signals, past operators and quantifiers, from the text to the verdict.
