// The protocols in which the agents talk to their models.

/** The tokens that each answer counts as. */
export const [IN, OUT] = [1000, 50];
let serial = 0;
const newId = (prefix) => `${prefix}_${++serial}`;
const textOf = (value) =>
  typeof value === 'string' ? value : Array.isArray(value) ? value.map(textOf).filter(Boolean).join('\n') : (value?.text ?? '');
const blocks = (messages) => messages.flatMap(({ content }) => (Array.isArray(content) ? content : []));
const named = (events) => events.map((each) => `event: ${each.type}\ndata: ${JSON.stringify(each)}\n\n`).join('');
const unnamed = (events) => events.map((each) => `data: ${JSON.stringify(each)}\n\n`).join('');

// Each wire format reads a request into a turn, and writes a text or one tool call as a stream, or whole.
export const WIRES = [
  {
    path: /\/v1\/messages$/,
    read: ({ messages, tools = [] }) => ({
      prompt: textOf(messages.filter(({ role }) => role !== 'assistant').map(({ content }) => textOf(content))),
      tools: tools.map(({ name, input_schema: schema }) => ({ name, schema })),
      results: blocks(messages)
        .filter(({ type, tool_use_id: id }) => type === 'tool_result' && !id.includes('search'))
        .map(({ content }) => textOf(content)),
      searches: blocks(messages).filter(({ name }) => name === 'ToolSearch').length,
    }),
    write({ text, tool, args }, { model, stream }) {
      const block = tool
        ? { type: 'tool_use', id: newId(tool.name === 'ToolSearch' ? 'toolu_search' : 'toolu'), name: tool.name, input: args }
        : { type: 'text', text };
      const stop = { stop_reason: tool ? 'tool_use' : 'end_turn', stop_sequence: null };
      const message = {
        id: newId('msg'),
        type: 'message',
        role: 'assistant',
        model,
        usage: { input_tokens: IN, output_tokens: OUT },
      };
      if (!stream) return { ...message, ...stop, content: [block] };
      const delta = tool ? { type: 'input_json_delta', partial_json: JSON.stringify(args) } : { type: 'text_delta', text };
      return named([
        { type: 'message_start', message: { ...message, content: [] } },
        { type: 'content_block_start', index: 0, content_block: { ...block, ...(tool ? { input: {} } : { text: '' }) } },
        { type: 'content_block_delta', index: 0, delta },
        { type: 'content_block_stop', index: 0 },
        { type: 'message_delta', delta: stop, usage: { output_tokens: OUT } },
        { type: 'message_stop' },
      ]);
    },
  },
  {
    path: /\/responses$/,
    read: ({ input, tools = [] }) => ({
      prompt: textOf(input.filter(({ role }) => role && role !== 'assistant').map(({ content }) => textOf(content))),
      tools: [...tools, ...input.flatMap((item) => item.tools ?? [])].flatMap((tool) =>
        (tool.tools ?? [tool]).map(({ name, type, parameters: schema }) => ({
          name: name ?? type,
          type,
          schema,
          namespace: tool.tools && tool.name,
        })),
      ),
      results: input.filter(({ type }) => /call_output$/.test(type)).map(({ output }) => textOf(output)),
    }),
    write({ text, tool, args }) {
      const call = tool && { id: newId('fc'), call_id: newId('call'), name: tool.name, namespace: tool.namespace };
      const item = !tool
        ? { type: 'message', id: newId('msg'), role: 'assistant', content: [{ type: 'output_text', text }] }
        : tool.type === 'custom'
          ? { ...call, type: 'custom_tool_call', input: args }
          : { ...call, type: 'function_call', arguments: JSON.stringify(args) };
      const id = newId('resp');
      return named([
        { type: 'response.created', response: { id } },
        { type: 'response.output_item.done', output_index: 0, item },
        { type: 'response.completed', response: { id, usage: { input_tokens: IN, output_tokens: OUT, total_tokens: IN + OUT } } },
      ]);
    },
  },
  {
    path: /:(streamG|g)enerateContent$/,
    read({ contents, tools = [] }) {
      const parts = contents.filter(({ role }) => role !== 'model').flatMap((each) => each.parts);
      return {
        prompt: textOf(parts),
        tools: tools
          .flatMap((each) => each.functionDeclarations ?? [])
          .map(({ name, parametersJsonSchema: schema }) => ({ name, schema })),
        results: parts.flatMap(({ functionResponse: each }) => (each ? [each.response.output ?? each.response.error] : [])),
      };
    },
    write({ text, tool, args }, body, url) {
      const parts = [tool ? { functionCall: { name: tool.name, args } } : { text }];
      const reply = {
        candidates: [{ content: { role: 'model', parts }, finishReason: 'STOP' }],
        usageMetadata: { promptTokenCount: IN, candidatesTokenCount: OUT, totalTokenCount: IN + OUT },
      };
      return url.includes(':stream') ? unnamed([reply]) : reply;
    },
  },
  {
    path: /\/chat\/completions$/,
    read: ({ messages, tools = [] }) => ({
      prompt: textOf(messages.filter(({ role }) => role === 'user').map(({ content }) => textOf(content))),
      tools: tools.map((each) => ({ name: (each.function ?? each.custom).name, schema: each.function?.parameters })),
      results: messages.filter(({ role }) => role === 'tool').map(({ content }) => textOf(content)),
    }),
    write({ text, tool, args }, { model, stream }) {
      const call = tool && {
        index: 0,
        id: newId('call'),
        type: 'function',
        function: { name: tool.name, arguments: JSON.stringify(args) },
      };
      const message = { role: 'assistant', ...(tool ? { content: null, tool_calls: [call] } : { content: text }) };
      const head = { id: newId('chat'), created: 1, model };
      const usage = { prompt_tokens: IN, completion_tokens: OUT, total_tokens: IN + OUT };
      const end = { index: 0, finish_reason: tool ? 'tool_calls' : 'stop' };
      if (!stream) return { ...head, object: 'chat.completion', choices: [{ ...end, message }], usage };
      const chunk = { ...head, object: 'chat.completion.chunk' };
      return `${unnamed([
        { ...chunk, choices: [{ index: 0, delta: message, finish_reason: null }] },
        { ...chunk, choices: [{ ...end, delta: {} }], usage },
      ])}data: [DONE]\n\n`;
    },
  },
];
