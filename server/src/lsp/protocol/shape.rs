//! Reads parameters leniently, for real clients bend the protocol.
//!
//! Each method states the fields that the server uses. All others are dropped unread, so nothing
//! in them can get a message refused. Only an essential field can, and the refusal has its path.

use serde_json::{Map, Value};
use tower_lsp::lsp_types::Url;

use Field::{Essential, Fixed, IfPresent, Optional, OrElse};

/// What a value must look like to be used.
pub(in crate::lsp) enum Shape {
    Any,
    Flag,
    Text,
    Uri,
    /// Any number, brought into the range of LSP's `uinteger`.
    Count,
    /// Any number, brought into the range of LSP's `integer`.
    Integer,
    Object(&'static [Field]),
    /// A list of which every item matters.
    All(&'static Shape),
    /// A list from which malformed items are left out.
    Those(&'static Shape),
    /// An object with any names.
    Dictionary(&'static Shape),
    /// Anything, passed on as the only field of an object, where tower-lsp will not look at it.
    Inside(&'static str),
}

/// A named part of a [`Shape::Object`]. `null` counts as absent.
pub(in crate::lsp) enum Field {
    Essential(&'static str, Shape),
    /// May be absent, but without it the message means something else, so it must be well formed.
    IfPresent(&'static str, Shape),
    /// Is ignored if it is malformed.
    Optional(&'static str, Shape),
    /// Is replaced by this JSON if it is absent or malformed.
    OrElse(&'static str, Shape, &'static str),
    /// Is not used, but tower-lsp insists on it, so it is always this JSON.
    Fixed(&'static str, &'static str),
}

pub(in crate::lsp) const POSITION: Shape = Shape::Object(&[
    Essential("line", Shape::Count),
    Essential("character", Shape::Count),
]);
pub(in crate::lsp) const RANGE: Shape =
    Shape::Object(&[Essential("start", POSITION), Essential("end", POSITION)]);
pub(in crate::lsp) const URI: Field = Essential("uri", Shape::Uri);
pub(in crate::lsp) const DOCUMENT: Field = Essential("textDocument", Shape::Object(&[URI]));
pub(in crate::lsp) const VERSION: Field = OrElse("version", Shape::Integer, "0");
/// Workspace folders, of which only the URIs are used.
pub(in crate::lsp) const FOLDERS: Shape =
    Shape::Those(&Shape::Object(&[URI, Fixed("name", r#""""#)]));

/// The parameters of a method about a whole document.
pub(in crate::lsp) const IN_DOCUMENT: Shape = Shape::Object(&[DOCUMENT]);
/// The parameters of a method about one place.
pub(in crate::lsp) const AT_POSITION: Shape =
    Shape::Object(&[DOCUMENT, Essential("position", POSITION)]);
/// The parameters of a method about a part of a document.
pub(in crate::lsp) const IN_RANGE: Shape = Shape::Object(&[DOCUMENT, Essential("range", RANGE)]);

/// Why a message cannot be used.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{path}` {fault}")]
pub(in crate::lsp) struct Refusal {
    path: String,
    fault: &'static str,
}

impl Refusal {
    fn new(fault: &'static str) -> Refusal {
        let path = String::new();
        Refusal { path, fault }
    }

    fn within(mut self, step: &str) -> Refusal {
        self.path.insert_str(0, step);
        self
    }
}

impl Shape {
    /// The part of `value` that has this shape. Paths in a refusal begin with `name`.
    pub(in crate::lsp) fn read(&self, name: &str, value: Value) -> Result<Value, Refusal> {
        self.keep(value).map_err(|refusal| refusal.within(name))
    }

    fn keep(&self, value: Value) -> Result<Value, Refusal> {
        Ok(match (self, value) {
            (Shape::Any, value)
            | (Shape::Flag, value @ Value::Bool(_))
            | (Shape::Text, value @ Value::String(_)) => value,
            (Shape::Uri, Value::String(text)) if Url::parse(&text).is_ok() => text.into(),
            (Shape::Count, Value::Number(n)) => n.as_f64().map(|n| n as u32).into(),
            (Shape::Integer, Value::Number(n)) => n.as_f64().map(|n| n as i32).into(),
            (Shape::Object(fields), Value::Object(mut given)) => {
                let kept = fields.iter().map(|field| field.take(&mut given));
                let kept: Result<Map<_, _>, _> = kept.filter_map(Result::transpose).collect();
                kept?.into()
            }
            (Shape::All(shape), Value::Array(items)) => {
                let keep = |(n, item)| shape.keep(item).map_err(|r| r.within(&format!("[{n}]")));
                let kept = items.into_iter().enumerate().map(keep);
                kept.collect::<Result<Value, _>>()?
            }
            (Shape::Those(shape), Value::Array(items)) => {
                let kept = items.into_iter().filter_map(|item| shape.keep(item).ok());
                kept.collect()
            }
            (Shape::Dictionary(shape), Value::Object(mut given)) => {
                for (name, value) in &mut given {
                    *value = shape.read(&format!(".{name}"), value.take())?;
                }
                given.into()
            }
            (Shape::Inside(name), value) => Value::from_iter([(*name, value)]),
            // Lua and Lisp have one empty value for all of these.
            (Shape::Object(_) | Shape::Dictionary(_), empty) if is_empty(&empty) => {
                self.keep(Map::new().into())?
            }
            (Shape::All(_) | Shape::Those(_), empty) if is_empty(&empty) => Value::Array(vec![]),
            (Shape::Flag, _) => return Err(Refusal::new("must be true or false")),
            (Shape::Text, _) => return Err(Refusal::new("must be a string")),
            (Shape::Uri, _) => return Err(Refusal::new("must be a URI")),
            (Shape::Count | Shape::Integer, _) => return Err(Refusal::new("must be a number")),
            (Shape::All(_) | Shape::Those(_), _) => return Err(Refusal::new("must be a list")),
            (Shape::Object(_) | Shape::Dictionary(_), _) => {
                return Err(Refusal::new("must be an object"));
            }
        })
    }
}

fn is_empty(value: &Value) -> bool {
    value.is_null()
        || value.as_array().is_some_and(Vec::is_empty)
        || value.as_object().is_some_and(Map::is_empty)
}

impl Field {
    fn take(&self, given: &mut Map<String, Value>) -> Result<Option<(String, Value)>, Refusal> {
        let parse = |json| serde_json::from_str(json).expect("a default is JSON");
        let (name, shape) = match self {
            Fixed(name, json) => return Ok(Some(((*name).to_owned(), parse(json)))),
            Essential(name, shape)
            | IfPresent(name, shape)
            | Optional(name, shape)
            | OrElse(name, shape, _) => (name, shape),
        };
        let value = given.swap_remove(*name).filter(|value| !value.is_null());
        let refuse = |refusal: Refusal| Err(refusal.within(&format!(".{name}")));
        let kept = match (self, value.map(|value| shape.keep(value))) {
            (_, Some(Ok(kept))) => kept,
            (Essential(..), None) => return refuse(Refusal::new("is missing")),
            (Essential(..) | IfPresent(..), Some(Err(refusal))) => return refuse(refusal),
            (OrElse(.., json), _) => parse(json),
            _ => return Ok(None),
        };
        Ok(Some(((*name).to_owned(), kept)))
    }
}
