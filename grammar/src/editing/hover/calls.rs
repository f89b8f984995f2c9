//! What a call expands to: all the way if its arguments have values, or else by one step.

use rustc_hash::FxHashSet;

use super::shortened;
use crate::analysis::Model;
use crate::editing::names::Occurrence;
use crate::syntax::tree::{Content, Expr, ExprId};
use crate::syntax::{Item, Span};

/// Each use of an argument repeats it, so the result could grow with the square of the text.
const LONGEST: usize = 4_000;

/// `None` if `callee` is not called there.
pub(super) fn expansion(model: &Model, callee: &Occurrence, definition: &Item) -> Option<String> {
    let placed = model
        .document
        .item_at(callee.location.span.start)
        .filter(|_| callee.list.is_none())?;
    let (item, tree) = (&*placed.item, &placed.item.tree);
    let (call, arguments) = tree.ids().find_map(|id| match tree[id] {
        Expr::Call {
            callee: name,
            arguments,
        } if tree.span(name).at(placed.start) == callee.location.span => {
            Some((id, tree.list(arguments)))
        }
        _ => None,
    })?;
    let value = model.environment().describe(item, call);
    value.or_else(|| one_step(item, tree.span(call), arguments, definition))
}

/// The cases of `callee`, with the text of the `arguments` in place of its parameters.
fn one_step(caller: &Item, call: Span, arguments: &[ExprId], callee: &Item) -> Option<String> {
    let Content::Definition(definition) = &callee.content else {
        return None;
    };
    let own_variables = callee.scopes.binders.get(definition.parameters.len()..)?;
    let own_variables: FxHashSet<&str> = own_variables
        .iter()
        .map(|binder| callee.text(binder.name))
        .collect();
    let mut passed = caller
        .scopes
        .mentions
        .iter()
        .filter(|mention| call.range().contains(&mention.span.start()));
    let would_capture = passed.any(|mention| own_variables.contains(caller.text(mention.span)));
    if would_capture || arguments.len() != definition.parameters.len() {
        return None;
    }
    let mut room = LONGEST;
    let mut mentions = callee.scopes.mentions.iter().peekable();
    let mut cases = Vec::new();
    for case in &definition.cases {
        let span = callee
            .tree
            .span(case.guard.unwrap_or(case.value))
            .to(callee.tree.span(case.value));
        let (mut text, mut done) = (String::new(), span.start());
        while let Some(mention) = mentions.next_if(|mention| mention.span.end() <= span.end()) {
            let argument = mention
                .binder
                .and_then(|binder| arguments.get(binder as usize));
            if let Some(&argument) = argument.filter(|_| mention.span.start() >= done) {
                let operand = as_operand(caller, argument);
                room = room.checked_sub(operand.len())?;
                text.extend([&callee.text[done..mention.span.start()], &operand]);
                done = mention.span.end();
            }
        }
        text += &callee.text[done..span.end()];
        cases.push(on_one_line(&text)?);
    }
    (!cases.is_empty()).then(|| shortened(cases.iter().map(String::as_str)))
}

fn as_operand(item: &Item, id: ExprId) -> String {
    let text = item.text(item.tree.span(id));
    match item.tree[id] {
        Expr::Unary(..) | Expr::Bounded { .. } | Expr::Binary(..) | Expr::Big { .. } => {
            format!("({text})")
        }
        _ => text.to_owned(),
    }
}

/// `None` if a line comment would then swallow the rest.
fn on_one_line(text: &str) -> Option<String> {
    (!text.contains("//")).then(|| text.split_whitespace().collect::<Vec<_>>().join(" "))
}
