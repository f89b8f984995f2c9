//! Runs the generated parsers on the tokens of one entry.

use lalrpop_util::{ErrorRecovery, ParseError, lalrpop_mod};

use super::errors::Mistakes;
use super::lexer::Dialect;
use super::token::Entry;
use super::tree::{Content, Expr, ExprId, SignalKind, Tree};
use super::{Block, Span, Token, TokenKind, brackets};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::NESTING;
use crate::options::Language;

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused)]
    ltlf,
    "/syntax/ltlf.rs"
);
lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused)]
    tlsf,
    "/syntax/tlsf.rs"
);

/// Each recovery takes time in proportion to the nesting, so their number is bounded.
const MOST_RECOVERIES: usize = 10;

/// Ends the parse of an entry that has too many errors.
#[derive(Clone, Debug)]
pub(super) struct GiveUp;

type Failure = ParseError<usize, TokenKind, GiveUp>;

/// What the actions of the grammars write to.
#[derive(Default)]
pub(super) struct Builder {
    pub(super) tree: Tree,
    /// Where the parser got stuck: at the token that starts there, or else at the end.
    stuck: Vec<Option<usize>>,
    /// What the grammar lets through so that it can get a message of its own.
    malformed: Vec<(Span, &'static str)>,
}

impl Builder {
    pub(super) fn recover(
        &mut self,
        recovery: ErrorRecovery<usize, TokenKind, GiveUp>,
    ) -> Result<(), Failure> {
        self.note(&recovery.error);
        match self.stuck.len() < MOST_RECOVERIES {
            true => Ok(()),
            false => Err(ParseError::User { error: GiveUp }),
        }
    }

    fn note(&mut self, failure: &Failure) {
        match failure {
            ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
                self.stuck.push(Some(token.0));
            }
            // Recovery can skip one `)` too many, so after it the end proves nothing.
            _ if self.stuck.is_empty() => self.stuck.push(None),
            _ => {}
        }
    }

    pub(super) fn range(&mut self, start: &[ExprId], last: ExprId) -> Expr {
        if let [first] | [first, _] = *start {
            let second = start.get(1).copied();
            return Expr::Range {
                first,
                second,
                last,
            };
        }
        let span = self.tree.span(start[0]).to(self.tree.span(last));
        let advice = "a range looks like `{0 .. 7}`, or with its second element like `{0, 2 .. 8}`";
        self.malformed.push((span, advice));
        Expr::Error
    }

    /// What follows the `:` of a declaration, if that is no range.
    pub(super) fn signal_kind(&mut self, values: ExprId) -> SignalKind {
        let tree = &self.tree;
        let culprit = match tree[values] {
            Expr::Name => return SignalKind::Enumerated(tree.span(values)),
            Expr::Set(list) if !tree.list(list).is_empty() => {
                let elements = tree.list(list).iter();
                match elements.clone().find(|&&id| tree[id] != Expr::Name) {
                    Some(&other) => other,
                    None => return SignalKind::Named(elements.map(|&id| tree.span(id)).collect()),
                }
            }
            _ => values,
        };
        let advice = "expected the values of the signal: a range such as `0..7`, or names such as `{OFF, ON}`";
        self.malformed.push((tree.span(culprit), advice));
        SignalKind::Boolean
    }
}

/// Parses an entry, whose `tokens` include neither comments nor the final `;`.
pub(super) fn parse(
    text: &str,
    tokens: &[Token],
    dialect: &Dialect,
    block: Block,
) -> (Content, Tree, Vec<Diagnostic>) {
    let language = dialect.language;
    let mistakes = Mistakes {
        text,
        tokens,
        language,
        shadowing: &dialect.shadowing,
        block,
    };
    let blocker = mistakes
        .unclosed_quote()
        .or_else(|| brackets::check(text, tokens, language).err());
    // The head of a definition is still worth having: it keeps the name declared.
    let equals = || tokens.iter().position(|t| t.kind == TokenKind::Equals);
    let readable = match blocker {
        None => tokens,
        Some(_) => &tokens[..equals().filter(|&at| at < NESTING).map_or(0, |at| at + 1)],
    };
    let start = block.entry().map(|entry| (0, TokenKind::Start(entry), 0));
    let spanned = readable
        .iter()
        .map(|t| (t.span.start(), t.kind, t.span.end()));
    let stream = start.into_iter().chain(spanned).map(Ok::<_, GiveUp>);
    let mut builder = Builder::default();
    let result = match language {
        Language::Tlsf => tlsf::SectionEntryParser::new().parse(&mut builder, stream),
        Language::Ltlf => ltlf::EntryParser::new().parse(&mut builder, stream),
    };
    let content = result.unwrap_or_else(|failure| {
        builder.note(&failure);
        Content::Nothing
    });
    let errors = match blocker {
        Some(error) => vec![error],
        None => {
            let malformed = builder.malformed.iter();
            let malformed =
                malformed.map(|&(span, advice)| Diagnostic::new(Code::Syntax, span, advice));
            // Only inside an expression does the parser find its feet again.
            let body = equals()
                .filter(|_| block.entry() == Some(Entry::Definition))
                .map(|at| tokens[at].span.start());
            if body.is_some() && builder.stuck.first().is_some_and(|&first| first < body) {
                builder.stuck.truncate(1);
            }
            // Only a parameter can get its value from elsewhere.
            if block == Block::Definitions && tokens.len() == 1 && builder.stuck.is_empty() {
                builder.stuck.push(None);
            }
            let stuck = builder.stuck.iter().map(|&at| mistakes.stuck_at(at));
            stuck.chain(malformed.take(MOST_RECOVERIES)).collect()
        }
    };
    (content, builder.tree, errors)
}
