//! Logs as people save them.

use ltlf_problem::{Domain, NamedCode, Problem, Role, Signal, SignalId, Variable};
use ltlf_synthesis::Values;

use super::{Log, LogError, write};

/// An input `bell`, a bit `lamp[0]`, a number `at` from -1 to 1, and `act`, which is `GO` or `WAIT`.
fn problem() -> Problem {
    let mut problem = Problem::default();
    let mut add = |name: &str, role| problem.add_signal(Signal::new(name, role));
    let [_, lamp, low, high] =
        ["bell", "lamp_0", "at_0", "at_1"].map(|name| add(name, Role::Input));
    let (act, _) = (add("act_0", Role::Output), add("secret", Role::Hidden));
    problem.signals[lamp.index()].label = "lamp[0]".to_owned();
    let named = |name: &str, code| NamedCode {
        name: name.to_owned(),
        code,
        mask: 1,
    };
    problem.variables = vec![
        Variable::new("at", vec![low, high], Domain::Integers { low: -1, high: 1 }),
        Variable::new(
            "act",
            vec![act],
            Domain::Names(vec![named("GO", 0), named("WAIT", 1)]),
        ),
    ];
    problem
}

fn step(bits: [u8; 5]) -> Values {
    (0..).map(SignalId).zip(bits.map(|bit| bit == 1)).collect()
}

fn read(problem: &Problem, bytes: impl AsRef<[u8]>) -> Result<Vec<Values>, LogError> {
    let log = Log::open(problem, bytes.as_ref())?;
    log.map(|row| Ok(row?.values)).collect()
}

fn steps(bytes: &[u8]) -> Result<Vec<Values>, LogError> {
    read(&problem(), bytes)
}

#[test]
fn every_way_to_save_a_log_gives_the_same_steps() {
    let plain = "bell,lamp_0,at,act\n1,0,-1,WAIT\n0,1,1,GO\n";
    let wide = format!("\u{feff}{}", plain.replace(',', "\t").replace('\n', "\r\n"));
    let wide: Vec<u8> = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for log in [
        plain.as_bytes(),
        &wide,
        plain.trim_end().as_bytes(),
        plain.replace('\n', "\r").as_bytes(),
        format!("\u{feff}{plain}").as_bytes(),
        b"sep=;\r\nZeit;Bell;LAMP[0];At;Act\r\n0,5;WAHR;FALSCH;-1,0;wait\r\n;;;;\r\n1,0;FALSCH;WAHR;1;Go\r\n",
        b"Run of bell lamp_0 at act, M\xe4rz\n\nact,at,lamp_0,bell,note,\nWAIT,-1,no,TRUE,\"a\nb\",\n\n# paused\nGO,+1,yes,False,\xe9,,\n",
        b"\"\", \"bell\", \"lamp_0\", \"at\", \"act\"\n\"1\", 1.0, 0.0, -1, \"WAIT\"\n\"2\", 0.0, 1.0, 1, \"GO\"\n",
        b"# bell lamp_0 at act_0\n1.0e+00  0.0e+00 -1.0e+00 1\n0 1 1 0\n",
        b"bell,lamp_0,at_0,at_1,act,secret\n1,0,0,0,WAIT,?\n0,1,0,1,GO,?\n",
        br#"{"t": 0, "bell": true, "lamp": [false], "at": -1, "act": "WAIT"}

            {"inputs": {"bell": 0, "lamp_0": 1, "at_0": 0}, "values": {"at": 1, "act": "GO"}}"#,
    ] {
        let expected = vec![step([1, 0, 0, 0, 1]), step([0, 1, 0, 1, 0])];
        assert_eq!(steps(log), Ok(expected), "{}", String::from_utf8_lossy(log));
    }
}

#[test]
fn a_fault_is_named_with_its_row() {
    let header = "bell,lamp_0,at,act\n";
    let rows = |rows: &str| format!("{header}{rows}");
    for (log, expected) in [
        (" \n".to_owned(), "row 1: the log is empty"),
        (
            "Title\nbel;lamp_0;act\n1;1;GO".into(),
            "row 2: there is no column for `bell` or `at`; the header has `bel`, `lamp_0` and `act`",
        ),
        (
            format!("bell,{header}"),
            "row 1: there is more than one column for `bell`",
        ),
        (
            rows("\n\r\n2,0,0,GO"),
            "row 4: `bell` is `2`; expected true or false, or 1 or 0",
        ),
        (
            rows("1,0,0,GO\n1,0,,GO"),
            "row 3: `at` has no value; expected a whole number from -1 to 1",
        ),
        (rows("1,0,0.5,GO"), "row 2: `at` is `0.5`"),
        (
            rows("1,0,0"),
            "row 2: `act` has no value; expected `GO` or `WAIT`",
        ),
        (
            rows("1,0,0,GO,1"),
            "row 2: it has 5 cells, and the header 4",
        ),
        (
            rows("1,0,0,\"GO\n1,0,0,GO\n"),
            "row 2: a quotation mark is never closed",
        ),
        (rows("1,0,0,\x1b[2J"), "row 2: `act` is `\u{fffd}[2J`"),
        (
            "{\"bell\": true}".into(),
            "row 1: there is no key for `lamp_0`, `at` or `act`",
        ),
        (
            "[\n{\"bell\": true}]".into(),
            "row 1: expected one whole JSON object on each line",
        ),
    ] {
        let message = steps(log.as_bytes()).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{log:?}: {message}");
    }
    let problem = problem();
    let endless = Log::open(&problem, std::io::repeat(b'x')).err().unwrap();
    assert_eq!(endless.to_string(), "row 1: it is longer than 16 MiB");
}

#[test]
fn names_that_differ_only_in_case_keep_their_own_columns() {
    let mut problem = Problem::default();
    let [small, large] = ["a", "A"].map(|name| problem.add_signal(Signal::new(name, Role::Input)));
    assert_eq!(
        read(&problem, "A,a\n1,0").unwrap(),
        [[(small, false), (large, true)]]
    );
    assert!(read(&problem, "A\n1").is_err());
}

#[test]
fn what_is_written_reads_back() {
    let mut problem = problem();
    let legal = [step([1, 0, 0, 0, 1]), step([0, 1, 0, 1, 0])];
    let text = write(&problem, legal.iter().cloned());
    assert_eq!(
        text,
        "step,bell,lamp_0,at,act\n1,true,false,-1,WAIT\n2,false,true,1,GO\n"
    );
    assert_eq!(read(&problem, &text).unwrap(), legal);

    problem.signals[0] = Signal::new("=1+\"1\",", Role::Input);
    problem.signals[1] = Signal::new("Step", Role::Input);
    let out_of_range = [step([1, 0, 1, 1, 1])];
    let text = write(&problem, out_of_range.iter().cloned());
    assert!(
        text.starts_with("\"'=1+\"\"1\"\",\",Step,at_0,at_1,act\n"),
        "{text}"
    );
    assert_eq!(read(&problem, &text).unwrap(), out_of_range);
}
