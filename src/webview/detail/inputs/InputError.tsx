import type { JSX } from 'preact';
import { useTask } from '../taskSession';

export function InputError({ field }: { field: string }): JSX.Element | null {
  const message = useTask().session.errors.get(field);
  return message === undefined ? null : (
    <div class="field-error" role="alert">
      {message}
    </div>
  );
}
