use insta::assert_snapshot;

use super::{fixture, tlsf};
use crate::editing::{Symbol, SymbolKind, folds, outline, selections};
use crate::lines::LineIndex;

fn symbols(source: &str) -> String {
    fn show(symbol: &Symbol, depth: usize) -> String {
        assert!(
            symbol.span.start <= symbol.name_span.start && symbol.name_span.end <= symbol.span.end
        );
        let kind = match symbol.kind {
            SymbolKind::Name(kind) => format!(" ({})", kind.noun()),
            _ => String::new(),
        };
        let children: String = symbol
            .children
            .iter()
            .map(|child| show(child, depth + 1))
            .collect();
        format!("{}{}{kind}\n{children}", "  ".repeat(depth), symbol.name)
    }
    outline(&fixture(source).analysis)
        .iter()
        .map(|symbol| show(symbol, 0))
        .collect()
}

fn growing(source: &str) -> String {
    let f = fixture(source);
    let ranges = selections(&f.analysis, &[f.cursor.offset]).remove(0);
    ranges
        .into_iter()
        .map(|range| f.text(&range.into()).replace('\n', "⏎") + "\n")
        .collect()
}

#[test]
fn the_outline_survives_errors() {
    assert_snapshot!(symbols(&tlsf("G (go ->\n jam); F (").replace("go; }", "go;")), @r"
    INFO
    GLOBAL
      PARAMETERS
        n (parameter)
        m (parameter)
      DEFINITIONS
        differ (definition)
        mode (enumeration)
          Off (enumeration value)
          On (enumeration value)
    MAIN
      INPUTS
        coin (observable input)
        jam (hidden input)
        key (observable input)
      OUTPUTS
        go (output)
      GUARANTEE
        G (go -> jam)
        F (
    ");
    assert_snapshot!(symbols("a & b\n// @inputs a\nb | (c"), @r"
    a & b
      b (output)
    a (observable input)
    b | (c
      c (output)
    ");
}

#[test]
fn sections_entries_brackets_and_comments_fold() {
    let source = "// one
// two

// alone
MAIN {
  INPUTS { a; }
  /* a
     block */
  ASSERT {
    a &&
      (
        a || a
      ) && a;
    (a ->
      a
  }";
    let lines = LineIndex::new(source);
    let folds = folds(&fixture(source).analysis);
    let folds: Vec<_> = folds
        .iter()
        .map(|fold| {
            (
                lines.line(fold.span.start),
                lines.line(fold.span.end),
                fold.is_comment,
            )
        })
        .collect();
    let expected = [
        (1, 2, true),
        (5, 15, false),
        (7, 8, true),
        (9, 15, false),
        (10, 13, false),
        (11, 12, false),
        (14, 15, false),
    ];
    assert_eq!(folds, expected);
}

#[test]
fn selections_grow_by_the_grammar() {
    assert_snapshot!(growing("INFO {}\nMAIN { ASSERT { a || G (b$0 && c); } }"), @r"
    b
    b && c
    (b && c)
    G (b && c)
    a || G (b && c)
    a || G (b && c);
    ASSERT { a || G (b && c); }
    MAIN { ASSERT { a || G (b && c); } }
    INFO {}⏎MAIN { ASSERT { a || G (b && c); } }
    ");
    assert_snapshot!(growing("i\nG((a $0b) & c"), @r"
    b
    a b
    (a b)
    G((a b) & c
    i⏎G((a b) & c
    ");
    assert_snapshot!(growing("// @inputs $0a, b\na"), @r"
    a
    // @inputs a, b
    // @inputs a, b⏎a
    ");
}
