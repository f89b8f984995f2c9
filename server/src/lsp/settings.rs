//! The user's settings, read from whichever shape the client sends.

use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;

use crate::worker::{Failure, Limits};

/// When a document is solved. Each trigger includes the later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub(super) enum Trigger {
    #[serde(rename = "onChange")]
    Change,
    #[serde(rename = "onSave")]
    Save,
    #[serde(rename = "onRequest")]
    Request,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) trigger: Trigger,
    pub(super) limits: Limits,
    /// Codes of warnings and hints to leave out.
    pub(super) allow: Vec<String>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            trigger: Trigger::Change,
            limits: Limits {
                time: Some(Duration::from_secs(30)),
                memory_mib: Some(2048),
            },
            allow: Vec::new(),
        }
    }
}

impl Settings {
    /// Takes over the settings that `source` has, and returns a complaint for each bad value.
    pub(super) fn update(&mut self, source: &Value) -> Vec<String> {
        let mut complaints = Vec::new();
        let mut read = |key: &str, wanted: &str, set: &mut dyn FnMut(&Value) -> Option<()>| {
            let value = find(source, &format!("ltlf.{key}")).or_else(|| find(source, key));
            if let Some(value) = value
                && set(value).is_none()
            {
                complaints.push(format!(
                    "`ltlf.{key}` must be {wanted}; {value} is ignored."
                ));
            }
        };
        let triggers = r#""onChange", "onSave" or "onRequest""#;
        read("solve.trigger", triggers, &mut |value| {
            self.trigger = Trigger::deserialize(value).ok()?;
            Some(())
        });
        read("solve.timeout", "a positive number", &mut |value| {
            let seconds = value.as_f64().filter(|&seconds| seconds > 0.0)?;
            self.limits.time = Duration::try_from_secs_f64(seconds).ok();
            Some(())
        });
        read("solve.memory", "a positive number", &mut |value| {
            let mib = value.as_f64().filter(|&mib| mib > 0.0)?;
            self.limits.memory_mib = Some(mib.ceil() as u64);
            Some(())
        });
        read("diagnostics.allow", "a list of codes", &mut |value| {
            self.allow = Vec::deserialize(value).ok()?;
            Some(())
        });
        complaints
    }
}

/// The value at the dotted `path`, where any of the dots may be a level of nesting.
fn find<'a>(source: &'a Value, path: &str) -> Option<&'a Value> {
    let nested = |(dot, _)| find(source.get(&path[..dot])?, &path[dot + 1..]);
    let direct = source.get(path).filter(|value| !value.is_null());
    direct.or_else(|| path.match_indices('.').find_map(nested))
}

/// Why a job under `limits` failed, and which setting would help.
pub(super) fn reason(failure: &Failure, limits: Limits) -> String {
    failure.reason(
        limits,
        "the setting `ltlf.solve.timeout`",
        "the setting `ltlf.solve.memory`",
    )
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn any_nesting_is_understood() {
        for source in [
            json!({"ltlf": {"solve": {"memory": 64}}}),
            json!({"solve": {"memory": 64}}),
            json!({"ltlf.solve.memory": 64}),
            json!({"ltlf": {"solve.memory": 64.0}}),
        ] {
            let mut settings = Settings::default();
            assert_eq!(settings.update(&source), Vec::<String>::new());
            assert_eq!(settings.limits.memory_mib, Some(64), "{source}");
        }
    }

    #[test]
    fn a_bad_value_spoils_only_itself() {
        let mut settings = Settings::default();
        let complaints = settings.update(&json!({"solve": {"timeout": -1, "trigger": "onSave"}}));
        let expected = "`ltlf.solve.timeout` must be a positive number; -1 is ignored.";
        assert_eq!(complaints, [expected]);
        assert_eq!(settings.trigger, Trigger::Save);
        assert_eq!(settings.limits, Settings::default().limits);
    }
}
