//! Explanations of models as users write them.
