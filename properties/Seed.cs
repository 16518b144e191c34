[assembly: Properties(Replay = "(12345,67891)", QuietOnSuccess = true)]
