use insta::assert_snapshot;

use super::{fixture, tlsf};
use crate::diagnostic::{Location, Source};
use crate::editing::{definition, highlights, references};

fn uses(source: &str) -> String {
    let f = fixture(source);
    f.marked(
        references(&f.analysis, f.cursor)
            .into_iter()
            .map(|reference| reference.location),
    )
}

fn declaration(source: &str) -> String {
    let f = fixture(source);
    f.marked(definition(&f.analysis, f.cursor))
}

fn colours(source: &str) -> String {
    let f = fixture(source);
    let lines = [Source::Specification, Source::Part]
        .into_iter()
        .flat_map(|source| {
            highlights(&f.analysis, source)
                .into_iter()
                .map(move |highlight| (source, highlight))
        });
    let lines = lines.map(|(source, highlight)| {
        let word = f.text(&Location {
            source,
            span: highlight.span,
        });
        let declared = if highlight.is_declaration {
            ", declared"
        } else {
            ""
        };
        format!(
            "{word}: {}{declared}\n",
            highlight.kind.map_or("operators", |kind| kind.noun())
        )
    });
    lines.collect()
}

#[test]
fn a_bus_is_found_in_directives_broken_entries_and_the_part_file() {
    assert_snapshot!(uses(&(tlsf("co$0in[1]; G (coin[0] && ;") + "\n---\n.inputs: COIN_1 jam")), @r"
    // @unobservable «coin»[0], jam
    INPUTS { «coin»[n]; jam; /* The slot is blocked. */ mode key; }
    GUARANTEE { «coin»[1]; G («coin»[0] && ; }
    .inputs: «COIN»_1 jam
    ");
}

#[test]
fn every_spelling_of_an_ltlf_signal_is_one_name() {
    let source = "# @inputs c, cc\nGFc_$01 & c[0] & \"c[2]\" & cc // c\nG(c_0 &\n---\n.unobservables: C_0 \"c_1\" /c/";
    assert_snapshot!(uses(source), @r#"
    # @inputs «c», cc
    GF«c»_1 & «c»[0] & "«c»[2]" & cc // c
    G(«c»_0 &
    .unobservables: «C»_0 "«c»_1" /c/
    "#);
    assert_eq!(uses("i_$00 & i_1 & Xi_0"), "«i_0» & i_1 & X«i_0»");
    assert_eq!(uses("\"a $0b\" & a & b"), "\"«a b»\" & a & b");
    assert_eq!(uses("G(a & b\n---\ninputs $0A"), "G(«a» & b\ninputs «A»");
}

#[test]
fn a_variable_is_found_only_in_its_scope() {
    let source = tlsf("(&&[0 <= n < m] coin[$0n]) && coin[n - 1];");
    assert_eq!(
        uses(&source),
        "GUARANTEE { (&&[0 <= «n» < m] coin[«n»]) && coin[n - 1]; }"
    );
    assert_eq!(
        declaration(&source),
        "GUARANTEE { (&&[0 <= «n» < m] coin[n]) && coin[n - 1]; }"
    );
}

#[test]
fn names_lead_to_their_declarations() {
    assert_eq!(
        declaration(&tlsf("differ$0(go, ")),
        "«differ»(a, b) = !(a <-> b);"
    );
    assert_eq!(
        declaration(&tlsf("key == $0On")),
        "enum mode = Off: 0 «On»: 1;"
    );
    assert_eq!(declaration(&tlsf("$0unknown")), "");
    assert_eq!(
        declaration("// @inputs c[0], c[1]\nc_0 & $0c_1"),
        "// @inputs c[0], «c»[1]"
    );
    assert_eq!(declaration("a & $0b\n---\n.inputs: A B"), ".inputs: A «B»");
    assert_eq!(
        declaration("// @inputs /^r/\nr1 & $0r2"),
        "// @inputs «/^r/»"
    );
    assert_eq!(declaration("F o & G o$0"), "F «o» & G o");
}

#[test]
fn each_kind_of_name_has_its_colour() {
    assert_snapshot!(colours(&tlsf("differ(coin[0], coin[1]) && unknown && (go")), @r"
    coin: hidden input
    jam: hidden input
    n: parameter, declared
    m: parameter, declared
    n: parameter
    differ: definition, declared
    a: variable, declared
    b: variable, declared
    a: variable
    b: variable
    mode: enumeration, declared
    Off: enumeration value, declared
    On: enumeration value, declared
    coin: observable input, declared
    n: parameter
    jam: hidden input, declared
    mode: enumeration
    key: observable input, declared
    go: output, declared
    differ: definition
    coin: hidden input
    coin: observable input
    go: output
    ");
}

#[test]
fn roles_are_known_in_formulas_that_do_not_parse() {
    assert_snapshot!(colours("G(GFa & h & (rest\n---\n.inputs: A\n.unobservables: H"), @r"
    GF: operators
    a: observable input
    h: hidden input
    rest: output
    A: observable input, declared
    H: hidden input, declared
    ");
    let broken_width = tlsf("coin[1]")
        .replace("coin[0], jam", "coin")
        .replace("n = 2", "n = ");
    assert!(colours(&broken_width).ends_with("coin: hidden input\n"));
}
