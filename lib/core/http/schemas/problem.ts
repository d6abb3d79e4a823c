import { z } from "zod";

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe("The cause, for people"),
    reason: z.string().describe("The cause as a stable code"),
    errors: z
      .array(z.object({ field: z.string(), cause: z.string() }))
      .optional()
      .describe("Each field at fault"),
    rule: z.string().nullable().optional().describe("The paragraph that refuses the request"),
    message: z.string().optional().describe("The message of the `rejected` event"),
  })
  .meta({ id: "Problem" });
export type ProblemBody = z.infer<typeof problemSchema>;
