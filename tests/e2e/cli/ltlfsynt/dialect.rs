//! Spot's formulas and roles, where they are not ours.

use super::{NO, YES, ltlfsynt};
use crate::support::Folder;

#[test]
fn formulas_are_read_as_spot_reads_them() {
    for (formula, verdict) in [
        ("FReq -> (Req & Xo)", YES),
        ("F last", NO),
        ("tt", NO),
        ("!ff", NO),
        ("N | WX", NO),
        ("i + o", YES),
        ("i * o", NO),
        ("(i=1 -> o=0) & (i -> o)", NO),
        ("!o & F[1..!] o", YES),
        ("F[1 to 2] i", YES),
        ("G[2:$!] i", NO),
        ("F[2:1!] o", YES),
        ("i Uo", YES),
        ("GI0 | FO0", NO),
        ("o | X1", YES),
        ("() i /* weak */", YES),
        ("o &\n!o", NO),
        ("\\forall i: i <-> o", NO),
        ("\\exists i: i & o", YES),
        // Spot refuses these, so they keep our meaning.
        ("WX i", YES),
        ("i[0] <-> o", YES),
    ] {
        let solved = ltlfsynt(&["--realizability", "--outs=o", "-f", formula]);
        assert_eq!(solved.stdout, verdict, "{formula}: {}", solved.stderr);
    }
}

#[test]
fn an_error_points_at_what_was_typed() {
    let refused = ltlfsynt(&["--outs=o", "-f", "GFi=0 + * o"]).exits(2);
    assert!(refused.stderr.contains("<formula>:1:9"), "{refused:?}");
    assert!(refused.stderr.contains("GFi=0 + * o"), "{refused:?}");
    let nameless = ltlfsynt(&["-f", "Fi+Gx"]).exits(2);
    assert!(nameless.stderr.contains("<formula>:1:5"), "{nameless:?}");
}

#[test]
fn roles_are_combined_as_spot_combines_them() {
    let folder = Folder::with(&[("b.part", ".inputs a b .outputs o .unobservables b")]);
    for (flags, formula, status) in [
        (&["--ins=r", "--semantics=moore"][..], "G(r_0 <-> g)", 0),
        (&["--unobservable-ins=a", "--par=b.part"], "a <-> o", 1),
        (&["--unobservable-ins=a", "--par=b.part"], "b <-> o", 1),
        (
            &["--part-file=b.part", "--unobservable-inputs=a"],
            "b <-> o",
            0,
        ),
        (&["--inputs=a", "--unobservable-ins=/a/"], "a <-> o", 0),
        (&["--ins=/a/", "--unobservable-ins=/a/"], "a <-> o", 1),
        (&["--ins=/a/", "--outputs=a"], "a", 0),
        (&["--ins=/a/", "--outs=/a/"], "a", 2),
        (&["--ins=a", "--outs=a,o"], "o", 2),
        (&["--outs=/(/"], "o", 2),
        (&["--ins=a"], "A", 0),
        // Spot puts the list in lower case, and so loses these.
        (&["--outs=OUT"], "G OUT", 0),
        (&["--outs=/^O/"], "G OUT", 0),
    ] {
        let solved = folder.run(&[&["ltlfsynt", "-q", "-f", formula], flags].concat());
        assert_eq!(
            solved.status, status,
            "{flags:?} {formula}: {}",
            solved.stderr
        );
    }
}

#[test]
fn a_controller_spells_propositions_as_the_formula_does() {
    let hoa = ltlfsynt(&["--outs=o[1]", "-f", r#""i[0]" <-> "o[1]""#])
        .exits(0)
        .stdout;
    assert!(hoa.contains(r#"AP: 2 "i[0]" "o[1]""#), "{hoa}");
}
