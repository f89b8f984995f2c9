//! The results by family, and case by case.

use std::collections::BTreeMap;

use crate::row::Row;

/// Below this many seconds, a time is mostly start-up.
const SLOW: f64 = 0.1;

fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = values.map(f64::ln).collect();
    (!logarithms.is_empty())
        .then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}

/// Prints a Markdown table, then the cases that deserve a look.
pub(crate) fn print(rows: &[Row]) {
    let mut families: BTreeMap<&str, Vec<&Row>> = BTreeMap::new();
    for row in rows {
        families.entry(&row.case.family).or_default().push(row);
    }
    println!(
        "| Family | Cases | Solved | In 1 s | By the baseline | Peak MiB | Slow cases | Speed-up on them |"
    );
    println!("| --- |{}", " ---: |".repeat(7));
    for (family, rows) in &families {
        print_group(family, rows);
    }
    let (hidden, visible): (Vec<&Row>, Vec<&Row>) =
        rows.iter().partition(|row| row.has_hidden_inputs);
    print_group("**with hidden inputs**", &hidden);
    print_group("**fully observable**", &visible);
    print_group("**all**", &rows.iter().collect::<Vec<_>>());

    let list = |title: &str, holds: fn(&Row) -> bool| {
        let ids: Vec<&str> = rows
            .iter()
            .filter(|row| holds(row))
            .map(|row| row.case.id.as_str())
            .collect();
        if !ids.is_empty() {
            println!("\n{title} ({}): {}", ids.len(), ids.join(", "));
        }
    };
    list("Wrong", Row::wrong);
    list("Not solved", |row| !row.solved());
    list("Not verified", |row| {
        row.solved() && row.verified == Some(false)
    });
    list("The baseline disagrees", Row::disputed);
    list("Solved by the baseline alone", |row| {
        !row.solved() && row.baseline.is_some()
    });
    list("Slow, and slower than the baseline", |row| {
        speed_up(row).is_some_and(|ratio| ratio < 1.0)
    });
}

/// The baseline's time over ours, if both solve the case and it is slow for either.
fn speed_up(row: &Row) -> Option<f64> {
    let (ours, baseline) = (row.ours.seconds, row.baseline?.seconds);
    (row.solved() && ours.max(baseline) >= SLOW).then_some(baseline / ours)
}

fn print_group(name: &str, rows: &[&Row]) {
    let count = |holds: fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count();
    let solved = rows.iter().filter(|row| row.solved());
    let mean = geometric_mean(rows.iter().filter_map(|row| speed_up(row)));
    println!(
        "| {name} | {} | {} | {} | {} | {:.0} | {} | {} |",
        rows.len(),
        count(Row::solved),
        count(|row| row.solved() && row.ours.seconds <= 1.0),
        count(|row| row.baseline.is_some()),
        solved.fold(0.0, |peak, row| row.ours.mib.max(peak)),
        count(|row| speed_up(row).is_some()),
        mean.map_or("-".to_owned(), |mean| format!("{mean:.1}")),
    );
}

pub(crate) fn table(rows: &[Row]) -> String {
    let mut table =
        "id\tverdict\tverified\tseconds\tmib\tbaseline_seconds\tbaseline_mib\n".to_owned();
    for row in rows {
        let verified = row
            .verified
            .map_or("-".to_owned(), |verified| verified.to_string());
        let [ours, baseline] = [Some(row.ours), row.baseline].map(|usage| {
            usage.map_or("-\t-".to_owned(), |usage| {
                format!("{:.4}\t{:.0}", usage.seconds, usage.mib)
            })
        });
        table += &format!(
            "{}\t{}\t{verified}\t{ours}\t{baseline}\n",
            row.case.id, row.verdict
        );
    }
    table
}
