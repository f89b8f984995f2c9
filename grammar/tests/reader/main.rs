//! Tests of the reader through its public interface, a module for each topic.

mod changes;
mod convert;
mod corpus;
mod diagnostics;
mod encodings;
mod limits;
mod ltlf;
mod normal_form;
mod other_tools;
mod roles;
mod support;
mod tlsf;
mod unreliable;
