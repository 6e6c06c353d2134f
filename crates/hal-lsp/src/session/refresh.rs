//! Asks the client to request again what it shows.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Session;
use crate::support::Support;

#[derive(Clone, Copy)]
pub(super) enum View {
    Diagnostics,
    Hints,
    Lenses,
    Tokens,
}

/// For each view, the changes that no answered refresh has covered. One refresh is out at a time.
#[derive(Default)]
pub(super) struct Refreshes([AtomicUsize; 4]);

impl Session {
    /// Everything but diagnostics, which are refreshed only once they are known to differ.
    pub(super) fn refresh_views(self: &Arc<Self>, support: &Support) {
        let views = [
            (View::Hints, support.refreshes_hints),
            (View::Lenses, support.refreshes_lenses),
            (View::Tokens, support.refreshes_tokens),
        ];
        views.into_iter().filter(|(_, can)| *can).for_each(|(view, _)| self.refresh(view));
    }

    pub(super) fn refresh(self: &Arc<Self>, view: View) {
        if self.refreshes.0[view as usize].fetch_add(1, Ordering::SeqCst) > 0 {
            return;
        }
        let session = self.clone();
        tokio::spawn(async move {
            let (client, owed) = (&session.client, &session.refreshes.0[view as usize]);
            loop {
                let covered = owed.load(Ordering::SeqCst);
                // A client that refuses keeps its old view; there is nothing more to try.
                let _ = match view {
                    View::Diagnostics => client.workspace_diagnostic_refresh().await,
                    View::Hints => client.inlay_hint_refresh().await,
                    View::Lenses => client.code_lens_refresh().await,
                    View::Tokens => client.semantic_tokens_refresh().await,
                };
                if owed.fetch_sub(covered, Ordering::SeqCst) == covered {
                    break;
                }
            }
        });
    }
}
