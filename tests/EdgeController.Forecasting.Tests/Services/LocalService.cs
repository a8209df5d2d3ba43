using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Web;

namespace EdgeController.Forecasting.Tests.Services;

internal sealed record Request(string Path, NameValueCollection Query, string Authorization, string UserAgent, string Body);

internal sealed record Answer(int Status, string Body = "", string RetryAfter = null)
{
    public static implicit operator Answer(string body) => new(200, body);
}

/// <summary>A stand-in for a price or weather service, on loopback.</summary>
internal sealed class LocalService : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public LocalService(Func<Request, Answer> respond)
    {
        Respond = respond;
        _listener.Start();
        Url = $"http://{_listener.LocalEndpoint}";
        _ = Task.Run(AcceptAsync);
    }

    public string Url { get; }

    public Func<Request, Answer> Respond { get; set; }

    public ConcurrentQueue<Request> Requests { get; } = new();

    public void Dispose() => _listener.Dispose();

    // Closing the listener, or a client that hangs up, ends a task with an exception that nobody needs.
    private async Task AcceptAsync()
    {
        while (true)
        {
            TcpClient client = await _listener.AcceptTcpClientAsync();
            _ = Task.Run(() => ServeAsync(client));
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using (client)
        {
            NetworkStream stream = client.GetStream();
            using var reader = new StreamReader(stream);
            var url = new Uri(Url + (await reader.ReadLineAsync()).Split(' ')[1]);
            WebHeaderCollection headers = [];
            while (await reader.ReadLineAsync() is { Length: > 0 } header)
            {
                headers.Add(header);
            }

            char[] body = new char[int.Parse(headers["Content-Length"] ?? "0")];
            _ = body.Length > 0 ? await reader.ReadBlockAsync(body) : 0;
            var request = new Request(
                url.AbsolutePath, HttpUtility.ParseQueryString(url.Query), headers["Authorization"],
                headers["User-Agent"], new(body));
            Requests.Enqueue(request);

            Answer answer = Respond(request);
            string retry = answer.RetryAfter is null ? "" : $"Retry-After: {answer.RetryAfter}\r\n";
            await stream.WriteAsync(
                Encoding.UTF8.GetBytes($"HTTP/1.1 {answer.Status} -\r\nConnection: close\r\n{retry}\r\n{answer.Body}"));
        }
    }
}
