//! The outline of a document, as a tree or as a list.

// `lsp_types` insists on a value for the field `deprecated`, and warns of giving one.
#![allow(deprecated)]

use ltlf_grammar::editing::{self, NameKind, Symbol, SymbolKind};
use ltlf_problem::Role;
use tower_lsp::lsp_types::{
    self as lsp, DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation,
};

use crate::lsp::protocol::text::Text;
use crate::lsp::snapshot::{File, Snapshot};

pub(in crate::lsp) fn outline(snapshot: &Snapshot) -> DocumentSymbolResponse {
    let (outline, file) = (editing::outline(&snapshot.analysis), &snapshot.file);
    match snapshot.client.nested_symbols {
        true => tree(outline, &file.text).into(),
        false => {
            let all = flattened(&outline, None).into_iter();
            let entry = |(symbol, parent): (&Symbol, Option<&Symbol>)| {
                information(file, symbol, parent.map(|p| &*p.name))
            };
            all.map(entry).collect::<Vec<_>>().into()
        }
    }
}

/// What a file declares, each with its kind where a search of the workspace shows the container.
pub(in crate::lsp) fn declarations(snapshot: &Snapshot) -> Vec<SymbolInformation> {
    let outline = editing::outline(&snapshot.analysis);
    let entry = |(symbol, _): (&Symbol, _)| {
        Some(information(
            &snapshot.file,
            symbol,
            Some(noun(symbol.kind)?),
        ))
    };
    flattened(&outline, None)
        .into_iter()
        .filter_map(entry)
        .collect()
}

fn tree(symbols: Vec<Symbol>, text: &Text) -> Vec<DocumentSymbol> {
    let node = |symbol: Symbol| DocumentSymbol {
        name: symbol.name,
        detail: noun(symbol.kind).map(str::to_owned),
        kind: icon(symbol.kind),
        tags: None,
        deprecated: None,
        range: text.range(symbol.span),
        selection_range: text.range(symbol.name_span),
        children: Some(tree(symbol.children, text)).filter(|children| !children.is_empty()),
    };
    symbols.into_iter().map(node).collect()
}

/// Each symbol with the one that it lies in.
fn flattened<'a>(
    symbols: &'a [Symbol],
    parent: Option<&'a Symbol>,
) -> Vec<(&'a Symbol, Option<&'a Symbol>)> {
    let with_descendants = |symbol: &'a Symbol| {
        [(symbol, parent)]
            .into_iter()
            .chain(flattened(&symbol.children, Some(symbol)))
    };
    symbols.iter().flat_map(with_descendants).collect()
}

fn information(file: &File, symbol: &Symbol, container: Option<&str>) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name.clone(),
        kind: icon(symbol.kind),
        tags: None,
        deprecated: None,
        location: Location::new(file.uri.clone(), file.text.range(symbol.span.clone())),
        container_name: container.map(str::to_owned),
    }
}

fn noun(kind: SymbolKind) -> Option<&'static str> {
    match kind {
        SymbolKind::Name(kind) => Some(kind.noun()),
        _ => None,
    }
}

/// Only the kinds of the protocol's first version, which every client has.
fn icon(kind: SymbolKind) -> lsp::SymbolKind {
    match kind {
        SymbolKind::Section => lsp::SymbolKind::NAMESPACE,
        SymbolKind::Formula => lsp::SymbolKind::BOOLEAN,
        SymbolKind::Name(NameKind::Signal(Role::Output)) => lsp::SymbolKind::PROPERTY,
        SymbolKind::Name(NameKind::Signal(Role::Hidden)) => lsp::SymbolKind::FIELD,
        SymbolKind::Name(NameKind::Parameter | NameKind::Constant | NameKind::Variant) => {
            lsp::SymbolKind::CONSTANT
        }
        SymbolKind::Name(NameKind::Function) => lsp::SymbolKind::FUNCTION,
        SymbolKind::Name(NameKind::Enumeration) => lsp::SymbolKind::ENUM,
        _ => lsp::SymbolKind::VARIABLE,
    }
}
