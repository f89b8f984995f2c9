//! What all documents share. It knows none of them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ltlf_grammar::Language;
use parking_lot::Mutex;
use tower_lsp::Client;
use tower_lsp::lsp_types::Url;

use super::peer::Peer;
use crate::lsp::life::Cache;
use crate::lsp::protocol::capabilities::Support;
use crate::lsp::settings::Settings;
use crate::lsp::snapshot::{File, PartFiles, Snapshot, Sources, path_of};
use crate::lsp::workers::Pool;

pub(in crate::lsp) struct Services {
    pub(in crate::lsp) peer: Peer,
    pub(in crate::lsp) pool: Pool,
    pub(in crate::lsp) cache: Mutex<Cache>,
    pub(super) parts: PartFiles,
    /// Set by `initialize`, before any other handler runs.
    pub(super) support: OnceLock<Support>,
    pub(super) settings: Mutex<Settings>,
    /// The `initializationOptions`, which stand wherever later settings are silent.
    pub(super) initial_settings: Mutex<Settings>,
    /// The client has had its chance to send settings. Nothing is solved unasked before that.
    pub(super) configured: AtomicBool,
}

impl Services {
    pub(super) fn new(client: Client) -> Services {
        Services {
            peer: Peer::new(client),
            pool: Pool::default(),
            cache: Mutex::default(),
            parts: PartFiles::default(),
            support: OnceLock::new(),
            settings: Mutex::default(),
            initial_settings: Mutex::default(),
            configured: AtomicBool::new(false),
        }
    }

    pub(in crate::lsp) fn support(&self) -> Support {
        self.support.get().copied().unwrap_or_default()
    }

    pub(in crate::lsp) fn settings(&self) -> Settings {
        self.settings.lock().clone()
    }

    pub(super) fn is_configured(&self) -> bool {
        self.configured.load(Relaxed)
    }

    pub(super) fn refresh_code_lenses(&self) {
        if self.support().code_lens_refresh {
            self.peer.code_lenses.ask();
        }
    }

    pub(super) fn refresh_inlay_hints(&self) {
        if self.support().inlay_hint_refresh {
            self.peer.inlay_hints.ask();
        }
    }

    pub(super) fn refresh_semantic_tokens(&self) {
        if self.support().semantic_tokens_refresh {
            self.peer.semantic_tokens.ask();
        }
    }

    /// `file` with its open `.part` file and the settings, as they are now.
    pub(super) fn sources(&self, file: File, language: Language) -> Sources {
        Sources {
            buffer: self.parts.buffer(&file.uri),
            file,
            language,
            allow: self.settings().allow,
            client: self.support(),
        }
    }

    /// Analyses a specification that is not open. This blocks.
    pub(super) fn read_from_disk(&self, uri: Url) -> Result<Snapshot, String> {
        let path = path_of(&uri).ok_or("it is neither open nor a file on disk")?;
        let file = File::read(uri, &path, self.support().encoding)?;
        let language = file.language();
        Ok(self.sources(file, language).analyze())
    }
}
