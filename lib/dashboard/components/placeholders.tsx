import type { ComponentChildren } from "preact";
import { errorText } from "../format.ts";

export function Empty({ children }: { readonly children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}

export function Loading() {
  return (
    <p class="empty loading" role="status">
      Loading…
    </p>
  );
}

/** Renders nothing if there is no error. */
export function ErrorMessage({ error }: { readonly error: unknown }) {
  if (error === undefined || error === null) return null;
  return (
    <p class="error-message" role="alert">
      {errorText(error)}
    </p>
  );
}

/** The placeholder for a query that has no value yet. */
export function LoadingOrError({ error }: { readonly error: unknown }) {
  return error ? <ErrorMessage error={error} /> : <Loading />;
}
