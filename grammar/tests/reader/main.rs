//! Tests of the reader through its public interface, a module for each topic.

mod arithmetic;
mod changes;
mod claims;
mod convert;
mod corpus;
mod diagnostics;
mod encodings;
mod limits;
mod ltlf;
mod normal_form;
mod other_tools;
mod past;
mod quantifiers;
mod roles;
mod support;
mod tlsf;
mod traces;
mod typed;
mod unreliable;
mod variants;
