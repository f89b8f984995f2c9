//! The results by family, and case by case.

use std::collections::BTreeMap;

use crate::Row;

/// Below this many seconds, the baseline's time is mostly its start-up.
pub(crate) const SLOW: f64 = 0.1;

pub(crate) fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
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
        "| Family | Cases | Solved | Baseline solved | Wrong | Seconds | Peak MiB | Speed-up | On slow cases |"
    );
    println!("| --- |{}", " ---: |".repeat(8));
    for (family, rows) in &families {
        print_group(family, rows);
    }
    let (hidden, visible): (Vec<&Row>, Vec<&Row>) =
        rows.iter().partition(|row| row.has_hidden_inputs);
    print_group("**with hidden inputs**", &hidden);
    print_group("**fully observable**", &visible);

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
    list("Slower than the baseline", |row| {
        speed_up(row).is_some_and(|ratio| ratio < 1.0)
    });
    list("More memory than the baseline", |row| {
        row.baseline
            .is_some_and(|baseline| row.ours.mib > baseline.mib)
    });
}

/// A case that only the baseline solved counts with the time that we spent on it.
fn speed_up(row: &Row) -> Option<f64> {
    Some(row.baseline?.seconds / row.ours.seconds)
}

fn print_group(name: &str, rows: &[&Row]) {
    let count = |holds: fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count();
    let solved = || rows.iter().filter(|row| row.solved()).map(|row| row.ours);
    let mean_from = |seconds: f64| {
        let slow = rows
            .iter()
            .filter(|row| row.baseline.is_some_and(|usage| usage.seconds >= seconds));
        geometric_mean(slow.filter_map(|row| speed_up(row)))
            .map_or("-".to_owned(), |mean| format!("{mean:.1}"))
    };
    println!(
        "| {name} | {} | {} | {} | {} | {:.2} | {:.0} | {} | {} |",
        rows.len(),
        count(Row::solved),
        count(|row| row.baseline.is_some()),
        count(Row::wrong),
        solved().fold(0.0, |sum, usage| sum + usage.seconds),
        solved().fold(0.0, |peak, usage| usage.mib.max(peak)),
        mean_from(0.0),
        mean_from(SLOW),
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
