//! Ten thousand edits and requests over fifty documents.

use serde_json::json;

use super::client::Editor;
use super::client::storm::Storm;

#[test]
fn the_server_keeps_step_through_a_storm() {
    let mut editor = Editor::start();
    let mut storm = Storm::open(&mut editor, 50, 2024);
    let mut requests = 0;
    for gust in 1..=10_000 {
        requests += usize::from(storm.gust(&mut editor).is_some());
        if gust % 100 == 0 {
            editor.catch_up();
            assert!(editor.workers().len() <= 4);
        }
        // Now and then the typing pauses, and verdicts are under way when it goes on.
        if gust % 1000 == 0 {
            for file in &storm.files {
                let parsed = editor.request("ltlf/text", json!({"uri": file.uri}));
                assert_eq!(parsed, json!({"version": file.version, "text": file.text}));
                requests += 1;
            }
            editor.verdict(&storm.files[gust / 1000]);
        }
    }
    storm.calm(&mut editor);

    let mut fresh = Editor::start();
    for file in &storm.files {
        editor.explained(file);
        let twin = fresh.open_uri(&file.uri, "ltlf", &file.text);
        fresh.explained(&twin);
        assert_eq!(
            editor.diagnostics(file),
            fresh.diagnostics(&twin),
            "{}",
            file.text
        );
        let expanded = editor.execute("ltlf.server.expand", file);
        assert_eq!(expanded, fresh.execute("ltlf.server.expand", &twin));
    }

    let results = editor.log.iter().filter(|m| m.get("result").is_some());
    assert_eq!(results.count(), 1 + requests + storm.files.len());
    let mut versions = vec![0; storm.files.len()];
    for status in editor.received("ltlf/status") {
        let n = storm
            .files
            .iter()
            .position(|f| status["uri"] == f.uri)
            .unwrap();
        let version = status["version"].as_u64().unwrap() as usize;
        assert!(version >= std::mem::replace(&mut versions[n], version));
        if let Some(verdict) = storm.verdicts[n][version] {
            assert!(
                status["state"] == verdict || status["state"] == "solving",
                "{status}"
            );
        }
    }
}
