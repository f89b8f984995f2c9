//! Ends the server when the editor's process is gone, even if another process holds stdin open.

/// Starts watching a process that the client has named as its own.
#[cfg(unix)]
pub(super) fn follow(editor: u32) {
    let Ok(editor @ 1..) = libc::pid_t::try_from(editor) else {
        return;
    };
    // SAFETY: signal 0 is never delivered; the call only tests for the process.
    let exists = move || unsafe { libc::kill(editor, 0) } == 0;
    // A server in a container cannot see the editor at all, and must not take that for its death.
    if exists() {
        tokio::spawn(async move {
            while exists() {
                tokio::time::sleep(std::time::Duration::from_secs(1)).await;
            }
            std::process::exit(1);
        });
    }
}

/// Elsewhere the end of stdin is the only sign.
#[cfg(not(unix))]
pub(super) fn follow(_editor: u32) {}
