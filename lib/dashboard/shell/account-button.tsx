import { useRef, useState } from "preact/hooks";
import { DescriptionList } from "../components/description-list.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";
import { humanize } from "../format.ts";
import { useSession } from "../session.ts";

/** Who is signed in, and the dialog that changes it. */
export function AccountButton() {
  const { member, operator, signIn, signOut } = useSession();
  const dialog = useRef<HTMLDialogElement>(null);
  const [key, setKey] = useState("");
  const [error, setError] = useState<unknown>(null);
  const names = [member?.mpid, operator && "Operator"].filter(Boolean).join(" + ");
  const close = () => dialog.current?.close();

  function submit(event: Event): void {
    event.preventDefault();
    signIn(key.trim()).then(close, setError);
  }

  function resetForm(): void {
    setKey("");
    setError(null);
  }

  function signOutAndClose(): void {
    signOut();
    close();
  }

  return (
    <>
      <button
        type="button"
        class={names ? "account" : "account primary"}
        aria-haspopup="dialog"
        onClick={() => dialog.current?.showModal()}
      >
        {names || "Sign in"}
      </button>
      <dialog ref={dialog} class="sign-in" aria-label="Keys" onClose={resetForm}>
        <form onSubmit={submit}>
          <h2>Sign in</h2>
          <p class="muted">
            A member's key trades, and the operator's runs the venue. This tab can hold one of each, and forgets them
            when it closes.
          </p>
          {names && (
            <DescriptionList
              items={{
                Member: member ? `${member.mpid} · ${humanize(member.role)}` : "None",
                Operator: operator ? "Signed in" : "None",
              }}
            />
          )}
          <label class="field">
            <span>API key</span>
            <input
              type="password"
              required
              autocomplete="off"
              value={key}
              onInput={(event) => setKey(event.currentTarget.value)}
            />
          </label>
          <ErrorMessage error={error} />
          <footer>
            {names && (
              <button type="button" onClick={signOutAndClose}>
                Sign out
              </button>
            )}
            <button type="button" onClick={close}>
              Close
            </button>
            <button type="submit" class="primary">
              Use key
            </button>
          </footer>
        </form>
      </dialog>
    </>
  );
}
