// The server's own error responses.

const REASONS: Record<number, string> = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  413: "Content Too Large",
  414: "URI Too Long",
  415: "Unsupported Media Type",
  500: "Internal Server Error",
  503: "Service Unavailable",
  504: "Gateway Timeout",
};

/** Ends a request. The client sees `advice`, so that never tells of a program or a file. */
export class Refusal {
  constructor(
    readonly status: number,
    readonly advice = "",
    readonly headers: Record<string, string> = {},
  ) {}

  response(): Response {
    const { status, advice } = this;
    const text = `${status} ${REASONS[status] ?? "Error"}\n${advice && `${advice}\n`}`;
    const plain = {
      "content-type": "text/plain; charset=utf-8",
      "x-content-type-options": "nosniff",
    };
    return new Response(text, { status, headers: { ...plain, ...this.headers } });
  }
}
