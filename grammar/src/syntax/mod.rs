//! From text to items. An item is read without a look at any other.
//!
//! [`segment`] finds where the next item ends, using the [`lexer`]; [`Item::parse`] then gives it a
//! [`tree`], resolves its local names and reads its directives.

mod brackets;
mod claim;
pub(crate) mod directive;
mod errors;
pub(crate) mod foreign;
mod item;
pub(crate) mod lexer;
pub(crate) mod list;
pub(crate) mod operator;
mod parsed;
mod parser;
mod precedence;
pub(crate) mod scope;
mod section;
pub(crate) mod segment;
mod span;
mod token;
pub(crate) mod tree;

pub(crate) use claim::Claim;
pub(crate) use item::{Item, ItemId};
pub(crate) use parsed::{Parsed, Placed};
pub(crate) use section::Block;
pub(crate) use span::Span;
pub(crate) use token::{Token, TokenKind};
