;;; Reads the verdict and a hover in door.tlsf, applies a fix, and prints what it saw as JSON. -*- lexical-binding: t -*-

(require 'eglot)

(defun await (what look)
  "Return the first value of LOOK that is not nil, while the server answers."
  (let ((deadline (+ (float-time) (/ (string-to-number (getenv "PATIENCE_MS")) 1000)))
        found)
    (while (not (setq found (funcall look)))
      (when (> (float-time) deadline) (error "Never saw %s" what))
      (accept-process-output nil 0.1))
    found))

(defun unrealizable ()
  (flymake-start)
  (seq-find (lambda (diagnostic) (string-match-p "[Uu]nrealizable" (flymake-diagnostic-text diagnostic)))
            (flymake-diagnostics)))

(defun hover ()
  (let (text)
    (eglot-hover-eldoc-function (lambda (shown &rest _) (setq text (or shown ""))))
    (await "a hover" (lambda () text))))

(switch-to-buffer (find-file-noselect "door.tlsf"))
;; Eglot starts after the first command, and a batch run has none.
(run-hooks 'post-command-hook)
(await "the server" #'eglot-current-server)

(let* ((diagnostic (await "the diagnostic" #'unrealizable))
       (beliefs (progn
                  (re-search-forward "^ *lock")
                  (await "a belief hover" (lambda () (let ((text (hover))) (and (string-match-p "| step" text) text))))))
       (fix (await "the fix"
                   (lambda ()
                     (when-let* ((current (unrealizable)))
                       (seq-find (lambda (action) (string-match-p "locked" (plist-get action :title)))
                                 (eglot-code-actions (flymake-diagnostic-beg current) (flymake-diagnostic-end current))))))))
  (let ((eglot-confirm-server-edits nil))
    (eglot-execute (eglot-current-server) fix))
  (eglot--signal-textDocument/didChange)
  (await "the diagnostic go" (lambda () (not (unrealizable))))
  (princ (json-serialize (list :diagnostic (flymake-diagnostic-text diagnostic) :hover beliefs :text (buffer-string)))))
