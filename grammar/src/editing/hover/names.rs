//! Hovers on names: a signal's role, a parameter's value, a definition's text.

use ltlf_problem::{Domain, Role};

use super::{Hover, calls, code_block, shortened};
use crate::diagnostic::wording::{count, quote};
use crate::editing::names::{NameKind, Names, Occurrence};
use crate::editing::{comments, vocabulary};
use crate::expand::Layout;
use crate::lines::LINE_ENDS;
use crate::syntax::tree::{Content, Expr};
use crate::syntax::{Item, Placed, Span};

const MOST_BITS_NAMED: usize = 8;

pub(super) fn hover(names: &Names, name: &Occurrence) -> Option<Hover> {
    let (model, kind) = (names.model, names.kind(name)?);
    let span = name.location.span.start..names.end_with_suffix(name);
    if let Some((position, binder)) = name.binder {
        let item = &model.items_and_claims().nth(position)?.item;
        return Some(Hover::new(span, variable(item, binder as usize)));
    }
    let symbol = model.symbols.get(&name.name);
    let summary = match symbol {
        Some(symbol) if !kind.is_signal() => {
            let declaration = &model.document.items()[symbol.item];
            let source = source(declaration);
            let mut summary = code_block(model, &source);
            let expansion = match kind {
                NameKind::Function => calls::expansion(model, name, &declaration.item),
                NameKind::Parameter | NameKind::Constant => {
                    let value = model
                        .environment()
                        .describe_name(&declaration.item, symbol.name);
                    value.filter(|value| source != format!("{} = {value}", name.name))
                }
                _ => None,
            };
            if let Some(expansion) = expansion {
                let lead = if kind == NameKind::Function {
                    "This call expands to"
                } else {
                    "Its value is"
                };
                summary += &format!("\n\n{lead}:\n\n{}", code_block(model, &expansion));
            }
            summary
        }
        _ => signal(names, name, kind),
    };
    let description = symbol.and_then(|symbol| comments::description(&model.document, symbol.item));
    Some(Hover {
        span,
        summary,
        description,
    })
}

fn signal(names: &Names, name: &Occurrence, kind: NameKind) -> String {
    let signals = &names.model.signals;
    let single = names.single_signal(name).map(|id| &signals[id]);
    let label = quote(&single.map_or_else(|| name.name.to_string(), |signal| signal.label()));
    let bits = if single.is_some() {
        Vec::new()
    } else {
        names.bits(name)
    };
    let hidden: Vec<_> = bits
        .iter()
        .map(|&id| &signals[id])
        .filter(|bit| bit.role == Some(Role::Hidden))
        .collect();
    let width = count(bits.len(), "bit");
    let declared = names.model.symbols.get(&name.name);
    let layout = declared.and_then(|symbol| {
        names.model.expansions[symbol.item]
            .as_ref()?
            .layout
            .as_ref()
    });
    let values = layout.filter(|_| single.is_none()).and_then(values);
    let sentence = match kind {
        _ if single.is_some_and(|signal| signal.is_bound) => {
            "is bound by a quantifier: neither player sets it, and the controller never sees it"
                .to_owned()
        }
        NameKind::Signal(Role::Input) if !hidden.is_empty() && values.is_some() => {
            "is an input, part of which is hidden".to_owned()
        }
        NameKind::Signal(Role::Input) if !hidden.is_empty() => {
            let named: Vec<_> = hidden
                .iter()
                .take(MOST_BITS_NAMED)
                .map(|bit| quote(&bit.label()))
                .collect();
            let more = if hidden.len() > named.len() {
                ", …"
            } else {
                ""
            };
            format!(
                "is an input of {width}, some of them hidden: {}{more}",
                named.join(", ")
            )
        }
        NameKind::Signal(_) if single.is_some_and(|signal| signal.is_unreliable) => {
            "is an unreliable input: the controller sees it, but what it sees may be wrong"
                .to_owned()
        }
        NameKind::Signal(role) => {
            let size = if bits.is_empty() || values.is_some() {
                String::new()
            } else {
                format!(" of {width}")
            };
            let article = if role == Role::Hidden { "a" } else { "an" };
            format!(
                "is {article} {}{size}: {}",
                kind.noun(),
                vocabulary::role(role)
            )
        }
        _ if !bits.is_empty() => format!("is a bus of {width}"),
        _ => "has no role yet".to_owned(),
    };
    format!("**{label}** {sentence}.{}", values.unwrap_or_default())
}

/// A sentence on what a signal holds, unless it is a plain bus.
fn values(layout: &Layout) -> Option<String> {
    let each = match &layout.domain {
        Some(Domain::Integers { low, high }) => format!("a number from {low} to {high}"),
        Some(Domain::Names(names)) => {
            let mut names: Vec<&str> = names.iter().map(|named| named.name.as_str()).collect();
            names.dedup();
            format!("one of {}", quote(&names.join(", ")))
        }
        _ if layout.dimensions.len() > 1 => "true or false".to_owned(),
        _ => return None,
    };
    let lengths: Vec<String> = layout
        .dimensions
        .iter()
        .map(|d| d.len().to_string())
        .collect();
    Some(match lengths.is_empty() {
        true => format!(" It is {each}."),
        false => format!(" Each of its {} elements is {each}.", lengths.join(" × ")),
    })
}

fn variable(item: &Item, binder: usize) -> String {
    let name = item.scopes.binders[binder].name;
    let holds_name = |range: &Span| range.range().contains(&name.start());
    let ranges = item.tree.ids().flat_map(|id| match item.tree[id] {
        Expr::Big { ranges, .. } => item.tree.list(ranges),
        _ => &[],
    });
    let origin = match (
        &item.content,
        ranges.map(|&range| item.tree.span(range)).find(holds_name),
    ) {
        (Content::Definition(definition), _) if binder < definition.parameters.len() => {
            format!("is an argument of {}", quote(item.text(definition.name)))
        }
        (_, Some(range)) => format!("takes each value with {}", quote(item.text(range))),
        _ => "stands for a part of the formula that its pattern matches".to_owned(),
    };
    format!("**{}** {origin}.", quote(item.text(name)))
}

/// A declaration as it is written, moved to the margin and cut short.
fn source(placed: &Placed) -> String {
    let span = placed.item.span();
    let before = placed.item.text[..span.start()]
        .rsplit(LINE_ENDS)
        .next()
        .unwrap_or_default();
    let lines = placed
        .item
        .text(span)
        .split(LINE_ENDS)
        .filter(|line| !line.trim().is_empty());
    shortened(lines.map(|line| line.strip_prefix(before).unwrap_or(line)))
}
