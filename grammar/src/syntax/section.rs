//! The braced sections of a TLSF file.

use super::token::Entry;

/// The section that an item stands in. It is all the state that one item passes to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Block {
    /// Outside every section; all of an `.ltlf` file.
    Top,
    Info,
    Global,
    Parameters,
    Definitions,
    Main,
    Inputs,
    Outputs,
    Initially,
    Preset,
    Require,
    Assert,
    Assume,
    Guarantee,
    /// Sections with a name that means nothing, whose entries are skipped.
    UnknownInTop,
    UnknownInGlobal,
    UnknownInMain,
}

impl Block {
    /// Each keyword that opens a section, the usual one before its alias.
    pub(crate) const KEYWORDS: [(&str, Block); 17] = [
        ("INFO", Block::Info),
        ("GLOBAL", Block::Global),
        ("PARAMETERS", Block::Parameters),
        ("DEFINITIONS", Block::Definitions),
        ("MAIN", Block::Main),
        ("INPUTS", Block::Inputs),
        ("OUTPUTS", Block::Outputs),
        ("INITIALLY", Block::Initially),
        ("PRESET", Block::Preset),
        ("REQUIRE", Block::Require),
        ("REQUIREMENTS", Block::Require),
        ("ASSERT", Block::Assert),
        ("INVARIANTS", Block::Assert),
        ("ASSUME", Block::Assume),
        ("ASSUMPTIONS", Block::Assume),
        ("GUARANTEE", Block::Guarantee),
        ("GUARANTEES", Block::Guarantee),
    ];

    pub(crate) fn from_keyword(word: &str) -> Option<Block> {
        let entry = Block::KEYWORDS.iter().find(|(keyword, _)| *keyword == word);
        entry.map(|&(_, block)| block)
    }

    pub(crate) fn keyword(self) -> Option<&'static str> {
        let entry = Block::KEYWORDS.iter().find(|&&(_, block)| block == self);
        entry.map(|&(keyword, _)| keyword)
    }

    pub(crate) fn parent(self) -> Block {
        use Block::*;
        match self {
            Top | Info | Global | Main | UnknownInTop => Top,
            Parameters | Definitions | UnknownInGlobal => Global,
            _ => Main,
        }
    }

    /// Whether it holds other sections.
    pub(crate) fn is_container(self) -> bool {
        matches!(self, Block::Top | Block::Global | Block::Main)
    }

    pub(crate) fn holds_formulas(self) -> bool {
        self.entry() == Some(Entry::Formula)
    }

    pub(crate) fn holds_assumptions(self) -> bool {
        matches!(self, Block::Initially | Block::Require | Block::Assume)
    }

    /// What its entries are.
    pub(crate) fn entry(self) -> Option<Entry> {
        use Block::*;
        match self {
            Info => Some(Entry::Info),
            Parameters | Definitions => Some(Entry::Definition),
            Inputs | Outputs => Some(Entry::Signal),
            Initially | Preset | Require | Assert | Assume | Guarantee => Some(Entry::Formula),
            _ => None,
        }
    }

    /// What a message calls one of its entries.
    pub(crate) fn entry_noun(self) -> &'static str {
        use Block::*;
        match self {
            Parameters => "parameter",
            Definitions => "definition",
            Inputs | Outputs => "declaration",
            _ if self.holds_assumptions() => "assumption",
            Top | Preset | Assert | Guarantee => "requirement",
            _ => "entry",
        }
    }
}
